"""`rudy`: a graph from an expression, as the original generator prints it."""

import sys
from typing import Annotated

from cyclopts import Parameter


def rudy(*arguments: Annotated[str, Parameter(allow_leading_hyphen=True)]) -> int:
    """Print a graph exactly as G. Rinaldi's generator rudy does.

    The arguments are a postfix expression: rudy -rnd_graph 160 25 1 -random 0 100 1

    Graphs:
      -rnd_graph n density seed     -planar n density seed
      -clique n                     -circuit n
      -grid_2D h w                  -grid s d
      -toroidal_grid_2D h w         -toroidal_grid s d
      -leap_2D h w p                -leap s d p
      -wrapped_leap_2D h w p        -wrapped_leap s d p
      -simplex sum d                -bounded_simplex sum d bound

    Spin glasses, each a whole expression:
      -spinglass2pm rows columns percent seed
      -spinglass3pm rows columns layers percent seed
      -spinglass2g rows columns seed
      -spinglass3g rows columns layers seed

    After one graph:
      -random low high seed    -times factor    -plus term    -complement    -line

    After two graphs:
      + (union)    x (Cartesian product)    : (join)

    Parameters
    ----------
    arguments
        The expression. A density is in percent.
    """
    from generators.rudy.expression import Expression

    made = Expression.parse(" ".join(arguments).split()).evaluate()
    for piece in made.text():
        # As bytes, so that Windows does not change the line ends.
        sys.stdout.buffer.write(piece.encode())
    return 0
