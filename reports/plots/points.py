"""A picture of the chosen points among the rest."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from ksubgraph import Points
from ksubgraph.core.arrays import Floats, Integers
from ksubgraph.core.phrases import counted
from ksubgraph.core.shape import closest_pair
from reports.plots.marks import CHOSEN, MOST_VECTOR_MARKS, NEGATIVE, OTHER, short_label
from reports.plots.projection import project

SIZE = (9, 7.5)
# Past this many points, the picture shades cells by their count: a sample would lose the outliers.
MOST_DOTS, CELLS = 30_000, 400
MOST_LABELS = 60
LABEL_SIZE = 8
# Axes of one scale would flatten the points to a line if one side were this many times the other.
MOST_ELONGATION = 8

_PLATE = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5}
_SHADES = LinearSegmentedColormap.from_list("crowding", ["#C4C9CE", "#555C64"])


def draw_points(figure: Figure, points: Points, vertices: Integers) -> None:
    axes, view = figure.subplots(), project(points)
    places, notes = view.places, [view.note]
    if points.n > MOST_DOTS and np.ptp(places, axis=0).all():
        _shade(axes, places)
        notes.append("Darker cells hold more points.")
    else:
        _dots(axes, places, float(np.clip(9000 / points.n, 2, 30)), OTHER, alpha=0.6)
    size = float(np.clip(3000 / (len(vertices) + 1), 3, 70))
    _dots(axes, places[vertices], size, CHOSEN, label="chosen")
    if (pair := closest_pair(points, vertices)) is not None:
        _mark_pair(axes, points, pair, places[pair])

    width, height = np.ptp(places, axis=0) * (1, view.aspect or 1)
    if view.aspect and max(width, height) <= MOST_ELONGATION * min(width, height):
        axes.set_aspect(view.aspect)
    elif view.aspect:
        notes.append("The axes have different scales.")
    axes.set(xlabel=short_label(view.axes[0]), ylabel=short_label(view.axes[1]))
    axes.ticklabel_format(scilimits=(-5, 9), useOffset=False)
    axes.locator_params(nbins=5)
    axes.spines[["top", "right"]].set_visible(False)
    value = points.value(vertices)
    shown = f"{value:,}" if isinstance(value, int) else f"{value:,.10g}"
    title = f"{len(vertices):,} of {counted(points.n, 'point')}, {points.metric}: value {shown}"
    axes.set_title(title, fontsize=12, color="black", pad=28)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False, fontsize=9)
    if len(vertices) <= MOST_LABELS and (hidden := _name(axes, points, vertices, places)):
        notes.append(f"There is no room for {counted(hidden, 'label')}.")
    below: Any = {"xycoords": "axes fraction", "textcoords": "offset points", "va": "top"}
    caption = "\n".join(filter(None, notes))
    axes.annotate(caption, (0.5, 0), (0, -38), ha="center", size=9, color="#555555", **below)


def _dots(axes: Axes, places: Floats, size: float, color: str, **style: Any) -> None:
    rim, many = 0.6 * (size > 15), len(places) > MOST_VECTOR_MARKS
    x, y = places.T
    axes.scatter(x, y, size, color, edgecolors="white", linewidths=rim, rasterized=many, **style)


def _shade(axes: Axes, places: Floats) -> None:
    low, high = places.min(axis=0).astype(float), places.max(axis=0).astype(float)
    cells = np.minimum(((places - low) / (high - low) * CELLS).astype(np.int32), CELLS - 1)
    counts = np.bincount(cells[:, 1] * CELLS + cells[:, 0], minlength=CELLS**2)
    crowding = np.ma.log(counts.reshape(CELLS, CELLS))
    extent = (low[0], high[0], low[1], high[1])
    axes.imshow(
        crowding, _SHADES, aspect="auto", interpolation="none", origin="lower", extent=extent
    )
    axes.use_sticky_edges = False  # or the outermost points, which get chosen, would be cut in half


def _mark_pair(axes: Axes, points: Points, pair: Integers, places: Floats) -> None:
    names = " and ".join(short_label(points.labels[vertex]) for vertex in pair)
    distance = points.distances(pair[:1], pair[1:])[0, 0]
    unit = " km" * (points.metric == "haversine")
    label = f"closest pair: {names}, {distance:.4g}{unit} apart"
    ring: Any = {"markersize": 12, "markerfacecolor": "none", "linewidth": 1}
    axes.plot(*places.T, "o:", color=NEGATIVE, label=label, **ring)


def _name(axes: Axes, points: Points, vertices: Integers, places: Floats) -> int:
    """Put each label on a side of its point that is free. Returns how many found none."""
    axes.autoscale_view()
    axes.apply_aspect()
    sides = [
        (0, 7, "center", "bottom"),
        (0, -7, "center", "top"),
        (7, 0, "left", "center"),
        (-7, 0, "right", "center"),
    ]
    dots = axes.transData.transform(places[vertices])
    taken, hidden = [Bbox([dot - 3, dot + 3]) for dot in dots], 0
    for vertex in vertices:
        label, at = short_label(points.labels[vertex]), tuple(places[vertex])
        for x, y, across, up in sides:
            style: Any = {"ha": across, "va": up, "size": LABEL_SIZE, "color": "black"}
            text = axes.annotate(
                label, at, (x, y), textcoords="offset points", bbox=_PLATE, **style
            )
            if not (box := text.get_window_extent()).count_overlaps(taken):
                taken.append(box)
                break
            text.remove()
        else:
            hidden += 1
    return hidden
