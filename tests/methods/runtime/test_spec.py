from typing import Annotated, Literal

import pytest

from ksubgraph import InputError
from methods import method
from methods.runtime.protocol import DECLARED
from methods.runtime.spec import parse_spec


def tunable(
    instance,
    context,
    *,
    solver: Literal["highs", "cbc"] = "highs",
    root: bool = False,
    step_size: "float" = 0.5,
    rounds: Annotated[int, 1] = 3,
    depth: int | None = 4,
    width: Annotated[int, 1] | None = 4,
    height: Annotated[int | None, 1] = 4,
    rule: Literal["first", "best"] | None = "best",
    cuts: Literal["all", "none"] | None = None,
    path="here",
):
    """Has an option of each kind.

    And more to say.
    """


def demanding(instance, context, *, size: int):
    pass


@pytest.fixture(autouse=True)
def declared():
    method("tunable")(tunable)
    method("demanding")(demanding)
    yield
    del DECLARED["tunable"], DECLARED["demanding"]


@pytest.mark.parametrize(
    ("text", "options", "canonical"),
    [
        ("tunable", {}, "tunable"),
        (" tunable:rounds=03:root=no:step-size=.50 ", {}, "tunable"),
        (
            "tunable:solver=cbc:root=TRUE",
            {"solver": "cbc", "root": True},
            "tunable:root=true:solver=cbc",
        ),
        ("tunable:depth=None", {"depth": None}, "tunable:depth=none"),
        ("tunable:width=2:height=2", {"width": 2, "height": 2}, "tunable:height=2:width=2"),
        ("tunable:width=none", {"width": None}, "tunable:width=none"),
        ("tunable:height=none", {"height": None}, "tunable:height=none"),
        ("tunable:rule=none", {"rule": None}, "tunable:rule=none"),
        ("tunable:cuts=none", {"cuts": "none"}, "tunable:cuts=none"),
        ("tunable:step_size=1", {"step_size": 1.0}, "tunable:step_size=1.0"),
        (
            r"tunable:path=C:\a=b:depth=2",
            {"path": r"C:\a=b", "depth": 2},
            r"tunable:depth=2:path=C:\a=b",
        ),
        ("demanding:size=-2", {"size": -2}, "demanding:size=-2"),
    ],
)
def test_each_way_of_typing_a_spec_has_one_canonical_form(text, options, canonical):
    spec = parse_spec(text)
    assert (spec.text, spec.options, spec.canonical) == (text.strip(), options, canonical)
    assert parse_spec(canonical).options == options
    assert spec.root_only == ("root" in options)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("tuneable", "Did you mean 'tunable'"),
        ("tunable:round=1", "Did you mean 'rounds'"),
        ("tunable:solver=cbd", "Did you mean 'cbc'"),
        ("tunable:root", "give the option a value"),
        ("tunable:root=maybe", "true or false"),
        ("tunable:root=true:root=false", "given twice"),
        ("tunable:rounds=0", "whole number of at least 1"),
        ("tunable:width=0", "whole number of at least 1"),
        ("tunable:height=0", "whole number of at least 1"),
        ("tunable:rule=bests", "Did you mean 'best'"),
        ("tunable:rounds=1.5", "whole number"),
        ("tunable:rounds=none", "whole number"),
        ("tunable:step_size=nan", "is a number"),
        ("tunable:step_size=inf", "is a number"),
        ("demanding", "needs an option: demanding:size="),
    ],
)
def test_a_bad_spec_is_explained(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_spec(text)


def test_a_method_is_by_default_a_heuristic_for_signed_weights():
    declared = parse_spec("tunable").method
    assert (declared.kind, declared.handles) == ("heuristic", {"signed"})
    assert declared.summary == "Has an option of each kind."


@pytest.mark.parametrize(
    ("declare", "cause"),
    [
        (lambda: method(tunable), r"write @method\('name'\)"),
        (lambda: method("a:b"), "cannot name a method"),
        (lambda: method("new", kind="exakt"), "Did you mean 'exact'"),
        (lambda: method("new", handles=["minimise"]), "Did you mean 'minimize'"),
        (lambda: method("new")(lambda instance: None), "an instance and a context"),
        (lambda: method("tunable")(demanding), "already a method named"),
    ],
)
def test_a_bad_declaration_is_explained(declare, cause):
    with pytest.raises(InputError, match=cause):
        declare()
    assert "new" not in DECLARED
