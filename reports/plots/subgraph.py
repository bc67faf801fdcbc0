"""A picture of a chosen subgraph: in its graph on the left, and with its labels on the right."""

import io
import os
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.patches import Circle

from ksubgraph import Graph, InputError, Instance, Points
from ksubgraph.core.arrays import Flags, Floats, Integers
from ksubgraph.core.phrases import counted
from reports.plots import subgraph_layout as layout
from reports.plots.marks import CHOSEN, MOST_VECTOR_MARKS, NEGATIVE, OTHER, short_label
from reports.plots.points import SIZE, draw_points

PICTURE_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg", "webp", "tif", "tiff", "eps")
# Past these counts a sample is drawn: more would only darken the picture and slow it down.
MOST_EDGES = 15_000
MOST_VERTICES = 20_000
MOST_LABELS = 150
MOST_LABELS_IN_GRAPH = 40
# The share of a panel's radius that a letter takes, for each point of its size.
LETTER_SHARE = 0.003

_WIDE_FONTS = ("Noto Sans CJK JP", "Microsoft YaHei", "Hiragino Sans", "Arial Unicode MS")


def check_picture_path(path: str | os.PathLike[str]) -> str:
    """The kind of picture that a file's name asks for. Call it before a long run."""
    kind = Path(path).suffix.lower().removeprefix(".") or "png"
    if kind not in PICTURE_FORMATS:
        raise InputError(f"{path}: a picture's name must end in .{', .'.join(PICTURE_FORMATS)}")
    return kind


def draw_subgraph(
    instance: Instance,
    vertex_indices: Iterable[int],
    path: str | os.PathLike[str] | None,
    new_figure: Callable[..., Figure] = Figure,
) -> Figure:
    """Draw the subgraph on these vertices, counted from 0, and save it if there is a `path`."""
    kind = None if path is None else check_picture_path(path)
    vertices = list(vertex_indices)
    if reason := instance.infeasibility(vertices):
        raise InputError(f"cannot draw it: {reason}")
    installed = {font.name for font in fontManager.ttflist}
    settings: Any = {
        "font.family": ["DejaVu Sans", *(font for font in _WIDE_FONTS if font in installed)],
        # A label is text, not a formula, and it stays text that can be searched and copied.
        "text.usetex": False,
        "text.parse_math": False,
        "svg.fonttype": "none",
        "pdf.fonttype": 42,
    }
    picture = io.BytesIO()
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        chosen = np.sort(np.array(vertices, dtype=np.int64))
        if isinstance(instance.weights, Points):
            draw_points(figure := new_figure(figsize=SIZE), instance.weights, chosen)
        else:
            _draw(figure := new_figure(figsize=(13, 6.8)), instance.graph, chosen)
        if path is None:
            return figure
        figure.savefig(picture, format=kind, dpi=130, bbox_inches="tight", facecolor="white")
    try:
        Path(path).write_bytes(picture.getvalue())
    except OSError as error:
        raise InputError(f"{path}: it cannot be written: {error.strerror}") from None
    return figure


def _draw(figure: Figure, graph: Graph, vertices: Integers) -> None:
    whole, alone = figure.subplots(1, 2, gridspec_kw={"wspace": 0.03})
    chosen = np.zeros(graph.n, bool)
    chosen[vertices] = True
    inside = chosen[graph.tails] & chosen[graph.heads]
    circle = layout.circle_order(graph, vertices)
    _draw_whole(whole, graph, circle, chosen, inside)
    _draw_alone(alone, graph, circle, inside)


def _draw_whole(axes: Axes, graph: Graph, circle: Integers, chosen: Flags, inside: Flags) -> None:
    has_springs = layout.suits_springs(graph)
    points = layout.springs(graph) if has_springs else layout.rings(graph, circle)
    others, edges = _sample(~chosen, MOST_VERTICES), _sample(~inside, MOST_EDGES)
    faintness = float(np.clip(6 / np.sqrt(len(edges) + 1), 0.05, 0.5))
    _draw_edges(axes, graph, points, edges, colors=OTHER, linewidths=0.6, alpha=faintness, zorder=1)
    if not has_springs and not chosen.all():
        axes.add_patch(Circle((0, 0), layout.CORE, color="white", alpha=0.85, zorder=1.2))
    size = float(np.clip(2500 / (len(others) + 1), 1.5, 60))
    _draw_vertices(axes, points[others], size, OTHER)
    _draw_chosen_edges(axes, graph, points, inside, widest=2.2)
    _draw_vertices(axes, points[circle], float(np.clip(900 / (len(circle) + 1), 4, 110)), CHOSEN)
    if has_springs and graph.n <= MOST_LABELS_IN_GRAPH:
        for vertex, point in enumerate(points):
            shown: Any = {"color": "black" if chosen[vertex] else "#555555", "fontsize": 8}
            offset: Any = {"xytext": (0, 7), "textcoords": "offset points", "ha": "center"}
            axes.annotate(
                short_label(graph.labels[vertex]), tuple(point), zorder=5, **offset, **shown
            )

    notes = (
        []
        if has_springs or chosen.all()
        else ["Rings go outwards by steps from the subgraph; the last holds the rest."]
    )
    if len(edges) < np.count_nonzero(~inside):
        notes.append(f"Of the other edges, a sample of {len(edges):,} is drawn.")
    if len(others) < np.count_nonzero(~chosen):
        notes.append(f"Of the other vertices, a sample of {len(others):,} is drawn.")
    _frame(axes, f"The graph: {_counts(graph.n, graph.edge_count)}", notes, 1.08)


def _draw_alone(axes: Axes, graph: Graph, circle: Integers, inside: Flags) -> None:
    angles = layout.circle_angles(len(circle))
    points = np.zeros((graph.n, 2))
    points[circle] = np.column_stack([np.cos(angles), np.sin(angles)])
    drawn = _draw_chosen_edges(axes, graph, points, inside, widest=4)
    _draw_vertices(axes, points[circle], float(np.clip(2500 / (len(circle) + 1), 2, 140)), CHOSEN)

    labels = (
        [short_label(graph.labels[vertex]) for vertex in circle]
        if len(circle) <= MOST_LABELS
        else []
    )
    longest = max(map(len, labels), default=1) or 1
    size = min(10, 700 / (len(labels) + 20), 170 / longest)
    for label, angle in zip(labels, angles, strict=False):
        x, y, is_left = 1.08 * np.cos(angle), 1.08 * np.sin(angle), np.cos(angle) < -1e-9
        turned: Any = {"rotation": np.degrees(angle) + 180 * is_left, "rotation_mode": "anchor"}
        if longest <= 3 and len(labels) <= MOST_LABELS_IN_GRAPH:
            axes.text(1.05 * x, 1.05 * y, label, size=size, ha="center", va="center")
        else:
            axes.text(
                x, y, label, size=size, ha="right" if is_left else "left", va="center", **turned
            )

    weights, notes = graph.weights[inside], []
    if len(weights) and weights.min() != weights.max():
        notes.append(
            f"Weights {weights.min():.6g} to {weights.max():.6g}: heavier edges are wider."
        )
    if (weights < 0).any():
        notes.append("Blue edges are negative.")
    if drawn < len(weights):
        notes.append(f"A sample of {drawn:,} edges is drawn.")
    if len(labels) < len(circle):
        notes.append("There are too many vertices to label.")
    value = graph.value(circle)
    shown = f"{value:,}" if isinstance(value, int) else f"{value:,.10g}"
    title = f"The subgraph: {_counts(len(circle), len(weights))}, value {shown}"
    _frame(axes, title, notes, 1.14 / (1 - LETTER_SHARE * size * longest))


def _draw_chosen_edges(
    axes: Axes, graph: Graph, points: Floats, inside: Flags, widest: float
) -> int:
    edges = _sample(inside, MOST_EDGES)
    if len(edges):
        weights = graph.weights[edges]
        sizes = np.abs(weights) / np.abs(weights).max()
        crowding = min(1, 6 / np.sqrt(len(edges)))
        widths = np.maximum(widest * crowding * sizes * (1 - 0.4 * (sizes.min() == 1)), 0.3)
        colors = np.where(weights < 0, NEGATIVE, CHOSEN).tolist()
        alpha = min(0.8, 0.1 + 2 * crowding)
        style = {"colors": colors, "linewidths": widths, "alpha": alpha, "zorder": 1.5}
        _draw_edges(axes, graph, points, edges, **style)
    return len(edges)


def _draw_edges(axes: Axes, graph: Graph, points: Floats, edges: Integers, **style: Any) -> None:
    segments: Any = np.stack([points[graph.tails[edges]], points[graph.heads[edges]]], axis=1)
    many = len(edges) > MOST_VECTOR_MARKS
    axes.add_collection(LineCollection(segments, rasterized=many, **style))


def _draw_vertices(axes: Axes, points: Floats, size: float, color: str) -> None:
    rim, many = 0.6 * (size > 15), len(points) > MOST_VECTOR_MARKS
    x, y = points.T
    axes.scatter(x, y, size, color, edgecolors="white", linewidths=rim, zorder=2, rasterized=many)


def _frame(axes: Axes, title: str, notes: list[str], reach: float) -> None:
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.set_axis_off()
    axes.set_title(title, fontsize=12, color="black")
    below: Any = {"transform": axes.transAxes, "ha": "center", "va": "top"}
    axes.text(0.5, -0.01, "\n".join(notes), fontsize=9, color="#555555", **below)


def _sample(flags: Flags, most: int) -> Integers:
    indices = np.flatnonzero(flags)
    if len(indices) <= most:
        return indices
    return np.random.default_rng(0).choice(indices, most, replace=False)


def _counts(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"
