"""Figures as SVG and PDF files, with no date, so that the same records give the same bytes."""

import io
import re
import string
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from fontTools import subset
from fontTools.ttLib import TTFont
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.text import Text

from reports.plots.canvas import Plot

# Ligatures, the placing of marks, formulas and a time stamp. Labels need none of them.
UNUSED_TABLES = ["GDEF", "GPOS", "GSUB", "MATH", "FFTM"]


class Picture(NamedTuple):
    svg: bytes
    pdf: bytes


def pictures(plots: Sequence[Plot]) -> dict[str, Picture]:
    """Call it within `canvas.styled`."""
    if not plots:
        return {}
    svgs = [as_svg(plot.figure) for plot in plots]
    texts = [text for plot in plots for text in plot.figure.findobj(Text)]
    with _small_font("".join(text.get_text() for text in texts)) as font:
        for text in texts:
            text.get_fontproperties().set_file(font)
        return {p.name: Picture(svg, _pdf(p.figure)) for p, svg in zip(plots, svgs, strict=True)}


def as_svg(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="svg", metadata={"Date": None})
    # The page hides a method by a class, and matplotlib can only give its parts an id.
    return re.sub(rb'<g id="(method-\d+)"', rb'<g class="\1"', file.getvalue())


def _pdf(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="pdf", metadata={"CreationDate": None})
    return file.getvalue()


@contextmanager
def _small_font(text: str) -> Iterator[Path]:
    """The font cut down to this text. Cutting the whole for each PDF took a third of the time."""
    options = subset.Options(glyph_names=True, notdef_outline=True, legacy_kern=True)
    options.drop_tables += UNUSED_TABLES
    cutter = subset.Subsetter(options)
    cutter.populate(text=text + string.printable)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "small.ttf")
        with TTFont(str(findfont(FontProperties())), recalcTimestamp=False) as font:
            cutter.subset(font)
            font.save(path)
        yield path
