"""What a user's own method is written with."""

from methods import Context, OutOfTime, method
from methods.runtime.registry import load_built_in

__all__ = ["Context", "OutOfTime", "method"]

# Built-in names must be taken first, so that a clash shows where the user declares the method.
load_built_in()
