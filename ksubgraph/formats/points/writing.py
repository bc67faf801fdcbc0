"""Points as a CSV table, every coordinate exact."""

import csv
from pathlib import Path

from ksubgraph.core.points import Points
from ksubgraph.formats.text.numerals import written


def write_points(points: Points, path: Path) -> list[str]:
    """Returns a note with the flags that read the file back."""
    axes = [f"x{axis + 1}" for axis in range(points.coordinates.shape[1])]
    axes = ["latitude", "longitude"] if points.metric == "haversine" else axes
    has_weights = points.has_vertex_weights
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["id", *axes] + ["weight"] * has_weights)
        for run in points.chunks():
            rows = points.coordinates[run].tolist()
            own = points.vertex_weights[run].tolist()
            for label, row, weight in zip(points.labels[run], rows, own, strict=True):
                table.writerow([label, *map(written, row + [weight] * has_weights)])
    flags = f"--metric {points.metric}" + " --vertex-weight weight" * has_weights
    return [f"a table of points does not hold its metric: read it with {flags}"]
