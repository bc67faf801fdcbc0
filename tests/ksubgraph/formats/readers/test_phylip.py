import numpy as np
import pytest

from tests.ksubgraph.formats.samples import edges_of, unordered

SHAPES = {
    "square": lambda i, n: range(n),
    "lower": lambda i, n: range(i),
    "lower with diagonal": lambda i, n: range(i + 1),
    "upper": lambda i, n: range(i + 1, n),
    "upper with diagonal": lambda i, n: range(i, n),
}
# A name, how it is set off from the first number, and whether rows may then be wrapped.
STYLES = {
    "strict": ("Taxon{}", "{:10}", True),
    "touching": ("Sample{:04}", "{}", True),
    "strict with blanks": ("E. coli {}", "{:10}", True),
    "touching with blanks": ("Homo sap{:02}", "{}", True),
    "relaxed": ("GCF_0000058{}.2", "{} ", True),
    "from FASTA": ("sp|P{}|A,b", "{}\t", True),
    "numbers": ("{}", "{:10} ", True),
    "long with blanks": ("Homo sapiens isolate {}", "{}\t", False),
}


def distances(n):
    upper = np.triu(np.random.default_rng(n).integers(1, 20_000, (n, n)) / 10_000, 1)
    return upper + upper.T


def phylip(n, shape, style, wrap=100):
    name, form, _ = STYLES[style]
    names, matrix, lines = [name.format(i + 1) for i in range(n)], distances(n), [f"{n:5}"]
    for i in range(n):
        cells = [f"{matrix[i, j]:.4f}" for j in SHAPES[shape](i, n)]
        pieces = (" ".join(cells[start : start + wrap]) for start in range(0, len(cells), wrap))
        lines.append(form.format(names[i]) + "\n  ".join(pieces))
    edges = {(names[i], names[j]): matrix[i, j] for i in range(n) for j in range(i)}
    return "\n".join(lines) + "\n", unordered(edges)


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_with_every_kind_of_name(read, shape, style):
    for n, wrap in [(3, 100), (4, 100), (12, 100), (12, 7), (8, 7)][: 5 if STYLES[style][2] else 3]:
        text, edges = phylip(n, shape, style, wrap)
        file = read(text)
        found = {tuple(map(str, pair)): weight for pair, weight in edges_of(file.graph).items()}
        assert (file.graph.n, unordered(found)) == (n, edges), text
        assert shape.split()[0] in file.layout


@pytest.mark.parametrize("shape", SHAPES)
def test_a_lost_row_or_number_is_refused(refusal, shape):
    text, _ = phylip(7, shape, "strict")
    lines = text.splitlines(keepends=True)
    assert "cut short" in refusal("".join(lines[:-2]))
    assert "line 5: row 4 of 7" in refusal(text.replace(lines[4], lines[4][:-8] + "\n"))


def test_a_count_above_a_list_of_edges_is_only_a_title(read):
    assert read("3\na b 1\nb c 2\nc d 3\n").graph.weights.tolist() == [1, 2, 3]
