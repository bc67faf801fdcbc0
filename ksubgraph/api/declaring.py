"""What a user's own method is written with."""

from methods import Context, Model, OutOfTime, formulation, method
from methods.runtime.registry import load_built_in

__all__ = ["Context", "Model", "OutOfTime", "formulation", "method"]

# Built-in names must be taken first, so that a clash shows where the user declares the method.
load_built_in()
