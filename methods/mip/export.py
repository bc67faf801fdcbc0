"""Write a linear formulation as an LP or MPS file whose optimum is the instance's own."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pulp

from ksubgraph import InputError, Instance
from ksubgraph.core.errors import Unsupported
from ksubgraph.core.reductions import Reduction, reduce_to
from methods.mip.declaring import Request, formulation_of
from methods.mip.model import Model, WrongModel
from methods.runtime.plugins import cause_of
from methods.runtime.registry import all_methods
from methods.runtime.spec import Spec

# How a line of comment starts in each format.
COMMENT = {".lp": "\\", ".mps": "*"}
# Readers of both formats limit the length of a line, comments included.
LONGEST_LABEL = 200


def check_export(spec: Spec, path: Path) -> None:
    if not formulation_of(spec.method):
        names = [name for name, method in all_methods().items() if formulation_of(method)]
        raise InputError(
            f"{spec.method.name} has no linear model to export. Choose from: {', '.join(names)}."
        )
    if path.suffix.lower() not in COMMENT:
        raise InputError(f"{path} must end in .lp or .mps, which says what format to write")


def export_model(instance: Instance, spec: Spec, path: Path) -> pulp.LpProblem:
    """Write the model, or its LP relaxation for `root=true`. A failure leaves `path` as it was."""
    check_export(spec, path)
    model, reduction = _model_of(instance, spec)
    _restore_objective(model, reduction)
    suffix, notes = path.suffix.lower(), list(_notes(spec, reduction))
    if suffix == ".mps" and not instance.minimize:
        notes.insert(2, "CBC ignores the OBJSENSE section of an MPS file: run it with -max.")
        notes.insert(3, "GLPK refuses that section: give it an LP file.")
    try:
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder, "model")
            body = _lp(model.problem, draft) if suffix == ".lp" else _mps(model.problem, draft)
            header = "".join(f"{COMMENT[suffix]} {line}\n" for line in notes)
            draft.write_text(header + body, encoding="ascii")
            draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    return model.problem


def _model_of(instance: Instance, spec: Spec) -> tuple[Model, Reduction]:
    name, formulation, handles = spec.method.name, formulation_of(spec.method), spec.method.handles
    assert formulation
    # Required and forbidden vertices are fixed by rows, so that x7 is still the seventh vertex.
    question = instance.question
    if instance.k == 1:  # there is no pair to fold a vertex's weight into, and `choose` gains it
        handles |= {"vertex_weights"}
    try:
        reduction = reduce_to(handles, Reduction(instance, instance))
        model = Model(reduction.instance, relaxed=spec.root_only)
        formulation.fill(model, Request.of(spec.options))
        for level, vertices in ((1, question.require), (0, question.forbid)):
            for vertex in vertices:
                model.require(model.x[vertex] == level)
    except Unsupported as reason:
        raise InputError(f"{name} does not apply here: {reason}") from None
    except WrongModel as fault:
        raise InputError(f"the model {name} is wrong: {fault}") from None
    except Exception as error:
        if formulation.trusted:
            raise
        file = Path(formulation.function.__code__.co_filename)
        raise InputError(f"{name} fails in {file.name}, {cause_of(error, file)}") from error
    return model, reduction


def _restore_objective(model: Model, reduction: Reduction) -> None:
    """Undo the reductions' sign and constant. The constant rides on a variable fixed at 1, since
    readers disagree on how to write one, and on its sign."""
    problem = model.problem
    constant = reduction.original_value(model.constant)
    # A variable that is in no row and has no cost would be missing from an MPS file's columns.
    terms = {v: problem.objective.get(v, 0) / reduction.factor + 0.0 for v in model.variables}
    if constant:
        terms[problem.add_variable("one", 1, 1)] = constant
    problem.setObjective(pulp.LpAffineExpression(terms))
    problem.sense = pulp.LpMinimize if reduction.original.minimize else pulp.LpMaximize


def _lp(problem: pulp.LpProblem, draft: Path) -> str:
    problem.writeLP(str(draft))
    return draft.read_text()


def _mps(problem: pulp.LpProblem, draft: Path) -> str:
    """PuLP states the sense only in a comment, or in a section before the name, where it is out
    of order."""
    problem.writeMPS(str(draft))
    _, name, rest = draft.read_text().split("\n", 2)
    sense = "OBJSENSE\n    MAX\n" if problem.sense == pulp.LpMaximize else ""
    return f"{name}\n{sense}{rest}"


def _notes(spec: Spec, reduction: Reduction) -> Iterator[str]:
    instance, n = reduction.original, reduction.original.n
    goal = "Minimise" if instance.minimize else "Maximise"
    size = "at most" if instance.at_most else "exactly"
    yield f"{spec.method.name}, written by ksubgraph."
    yield f"{goal} the weight of a subgraph on {size} {instance.k} of {n} vertices."
    if spec.root_only:
        yield "This is the LP relaxation: its optimum is a bound on that weight."
    else:
        yield "The optimum is that weight. x1 is 1 if the first vertex is chosen, and so on."
    if constraints := instance.question.constraints_in_words:
        yield f"Rows on x hold the constraints: {constraints}."
    if reduction.instance.padding:
        yield f"x{n + 1} to x{reduction.instance.n} are no vertices: they fill up a smaller subset."
    if list(instance.labels) != list(range(1, n + 1)):
        for i, label in enumerate(instance.labels):
            yield f"x{i + 1} is vertex {json.dumps(str(label))[:LONGEST_LABEL]}"
