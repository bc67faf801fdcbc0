"""The limit on a model's size, which is checked before the model is built."""

from ksubgraph.core.errors import Unsupported

# A model of this many coefficients takes over a gigabyte before a solver has started on it.
MOST_NONZEROS = 2_000_000


def check_size(nonzeros: int) -> None:
    if nonzeros > MOST_NONZEROS:
        raise Unsupported(
            f"its model would have at least {nonzeros:,} coefficients, "
            f"more than the {MOST_NONZEROS:,} allowed"
        )
