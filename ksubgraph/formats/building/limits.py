"""The largest graphs that are read or generated. Past them, refuse before allocating."""

from ksubgraph.core.errors import InputError

# A graph of this size takes 900 MB once read, and about ten times that while it is being read.
MOST_VERTICES = 10_000_000
MOST_EDGES = 50_000_000
# Room for each edge in both directions, and for a line about each vertex.
MOST_LINES = 2 * MOST_EDGES + 2 * MOST_VERTICES
MOST_BYTES = 4 * 2**30
# Of a sheet, from A1 to its last filled row and column. Each takes about 100 bytes, even if empty.
MOST_CELLS = 30_000_000


class TooLarge(InputError):
    """Input that is past a limit."""


def check_size(vertices: int = 0, edges: int = 0, *, where: str) -> None:
    """Refuse counts past the limits. `where` starts the message, such as a file and line."""
    for count, most, what in ((vertices, MOST_VERTICES, "vertices"), (edges, MOST_EDGES, "edges")):
        if count > most:
            raise TooLarge(f"{where}: {count:,} {what} are more than the limit of {most:,}")


def check_bytes(size: int, *, where: str) -> None:
    if size > MOST_BYTES:
        raise TooLarge(f"{where}: it is past the limit of {MOST_BYTES:,} bytes")
