"""A report as files: the page, LaTeX, Markdown and CSV."""
