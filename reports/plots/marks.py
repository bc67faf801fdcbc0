"""The colours and labels that the pictures of an answer share."""

# Okabe and Ito's colours, which stay distinct for the colour-blind.
CHOSEN, NEGATIVE, OTHER = "#D55E00", "#0072B2", "#7F8790"
# Past this many marks, a layer is stored as pixels, which keeps SVG and PDF files small.
MOST_VECTOR_MARKS = 3_000
LONGEST_LABEL = 26


def short_label(label: object) -> str:
    text = "".join(char if char.isprintable() else " " for char in str(label))
    if len(text) <= LONGEST_LABEL:
        return text
    # Long names tend to differ at their ends.
    return f"{text[: LONGEST_LABEL - 9]}\u2026{text[-8:]}"
