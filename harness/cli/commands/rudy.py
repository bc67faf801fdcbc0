"""`rudy`: a graph from an expression, as the original generator prints it."""

import sys
from typing import Annotated

from cyclopts import Parameter


def rudy(*arguments: Annotated[str, Parameter(allow_leading_hyphen=True)]) -> int:
    """Print a graph exactly as G. Rinaldi's generator rudy does.

    The arguments are a postfix expression: rudy -rnd_graph 160 25 1 -random 0 100 1

    Graphs, whose weights are 1 unless stated:
      -rnd_graph n density seed    a share of the pairs, at random
      -planar n density seed       a share of 3n - 6 edges
      -clique n                    complete; {u, v} weighs |u - v|
      -circuit n                   a cycle
      -grid_2D h w, -grid s d      h by w, or d sides of s
      -toroidal_grid_2D h w, -toroidal_grid s d
                                   the same, wrapping round
      -leap_2D h w p, -leap s d p  k moves of squared length p weigh k
      -wrapped_leap_2D h w p, -wrapped_leap s d p
                                   the same, wrapping round; weights 1
      -simplex sum d, -bounded_simplex sum d bound
                                   vectors of d + 1 entries with this sum

    Spin glasses on a torus, each a whole expression:
      -spinglass2pm rows columns percent seed
      -spinglass3pm rows columns layers percent seed
                                   that share of the weights is -1
      -spinglass2g rows columns seed
      -spinglass3g rows columns layers seed
                                   normal weights times 100,000

    After one graph:
      -random low high seed        uniform whole weights
      -times factor, -plus term    change every weight
      -complement, -line           the complement; the line graph

    After two graphs, of at most ten on the stack:
      +                            union; a common edge takes the lesser weight
      x                            Cartesian product
      :                            join; all weights become 1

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
