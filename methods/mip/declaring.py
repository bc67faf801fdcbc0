"""The decorator that makes a method of a linear model. Nothing here imports a solver."""

import inspect
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import wraps
from typing import Any, NamedTuple, TypeVar

from ksubgraph import Instance
from ksubgraph.core.errors import InputError
from ksubgraph.core.reductions import Variant
from methods.mip.model import Model
from methods.mip.solvers import check_parameters, solver_name
from methods.runtime.context import Context
from methods.runtime.execution import rehearse
from methods.runtime.options import ANY_NAME, Option
from methods.runtime.protocol import DECLARED, Method, is_built_in, method

Function = TypeVar("Function", bound=Callable[..., object])

PARAMETER = "param."
# The options that every formulation has, beside its own.
SHARED_OPTIONS = {
    option.name: option
    for option in (
        Option("solver", str, "highs", read=solver_name),
        Option("root", bool, False),
        Option(PARAMETER + ANY_NAME, str, ""),
    )
}
# A model always maximises, over listed edges.
VARIANTS: tuple[Variant, ...] = ("signed", "at_most", "vertex_weights")
# These are rows on the vertices alone, which `Model.choose` adds to any formulation.
CONSTRAINTS: tuple[Variant, ...] = ("apart", "groups")


class Request(NamedTuple):
    """What a SPEC's options ask for. `own` are those of the formulation's function."""

    solver: str
    root: bool
    parameters: dict[str, str]
    own: dict[str, Any]

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Request":
        own = {key: value for key, value in options.items() if not key.startswith(PARAMETER)}
        parameters = {
            key.removeprefix(PARAMETER): text for key, text in options.items() if key not in own
        }
        solver, root = (own.pop(key, SHARED_OPTIONS[key].default) for key in ("solver", "root"))
        return cls(solver, root, parameters, own)


class Formulation(NamedTuple):
    """A user's model is not `trusted`: what a solver proves of it is put to the test."""

    function: Callable[..., object]
    weights_in_rows: bool
    trusted: bool

    def fill(self, model: Model, request: Request) -> None:
        self.function(model, model.instance, **request.own)
        model.check_complete(thoroughly=not self.trusted)


def formulation(
    name: str, *, handles: Collection[Variant] = (), weights_in_rows: bool = True
) -> Callable[[Function], Function]:
    """Register `function(model, instance, *, option=default, ...)` as an exact method.

    The function adds variables, rows and gains to the model. It gets exactly k vertices to choose,
    non-negative edge weights and no vertex weights, but for the variants that it `handles`.
    `weights_in_rows=False` says that weights stand only in the objective, where nearly equal ones
    do not mislead a solver, and so need not be merged.
    """
    if not isinstance(name, str):
        raise InputError("a formulation needs a name: write @formulation('name')")
    if others := [variant for variant in handles if variant not in VARIANTS + CONSTRAINTS]:
        raise InputError(f"a formulation can handle {', '.join(VARIANTS)}, but not {others[0]!r}")

    def register(function: Function) -> Function:
        _check_signature(function)

        @wraps(function)
        def run(instance: Instance, context: Context, **options: Any) -> None:
            from methods.mip.linear import solve_linear

            solve_linear(model, Request.of(options), instance, context)

        method(name, family="linear", kind="exact", handles=[*handles, *CONSTRAINTS])(run)
        declared = DECLARED[name]
        model = Formulation(function, weights_in_rows, trusted=is_built_in(declared))
        vars(run)["formulation"] = model
        DECLARED[name] = replace(
            declared,
            warm_up=_warm_up if model.trusted else _warm_up_with_rival,
            options={**declared.options, **SHARED_OPTIONS},
            check_options=_check_options,
        )
        return function

    return register


def formulation_of(declared: Method) -> Formulation | None:
    return getattr(declared.function, "formulation", None)


def _check_signature(function: Callable[..., object]) -> None:
    names = list(inspect.signature(function).parameters)
    if len(names) < 2:
        raise InputError(f"{function.__name__} must take a model and an instance")
    if taken := [name for name in names[2:] if name in (*SHARED_OPTIONS, "instance", "context")]:
        raise InputError(f"{function.__name__} cannot have an option {taken[0]!r} of its own")


def _check_options(options: Mapping[str, Any]) -> None:
    request = Request.of(options)
    if request.parameters:
        check_parameters(request.solver, tuple(request.parameters.items()))


def _warm_up() -> None:
    rehearse("mip2:root=true")


def _warm_up_with_rival() -> None:
    from methods.mip.scrutiny import load_rival

    _warm_up()
    load_rival()
