"""From what `run` is asked to a plan. All bad input is found here, before anything runs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from generators import Case, Suite, load_suite
from generators.suites.files import cases_from_files
from generators.suites.loading import DEFAULT_TIME_LIMIT
from generators.suites.own_references import OwnReferences, own_references
from generators.suites.problem import PLAIN
from harness.campaign import against as other
from harness.campaign.defaults import default_methods
from harness.campaign.plan import Plan, make_plan, method_limits, select_cases
from harness.campaign.request import RunRequest, split
from harness.campaign.resources import Resources, choose_resources
from harness.execution.extensions import Extensions, load_extensions
from harness.results.against import Against
from harness.results.kept_references import Kept, kept_references
from harness.results.reading import expanded
from ksubgraph import InputError
from ksubgraph.core.grids import listed_specs
from ksubgraph.core.models import prefixed
from ksubgraph.core.quantities import parse_seeds, parse_time_limit


@dataclass(frozen=True)
class Selection:
    """A request that has been checked, with all that it names looked up."""

    request: RunRequest
    plan: Plan
    extensions: Extensions
    resources: Resources
    suite: str | None
    folder: Path
    references: OwnReferences | None = None
    against: Against | None = None

    def known_values(self) -> Kept:
        """The user's own. A file that is given replaces what the folder kept for its instances."""
        kept = kept_references(self.folder)
        if self.references is None:
            return kept
        planned = {(subject.graph, subject.question) for subject in self.plan.cases}
        return {key: kept[key] for key in kept if key not in planned} | self.references.values


def select(request: RunRequest) -> Selection:
    resources = choose_resources(
        request.jobs, request.threads, request.memory_limit, request.scheduler
    )
    _check(request)
    against = None if request.against is None else other.find_campaign(request.against)
    asked, suite, extensions = _asked(request, against)
    cases = select_cases(asked.cases, request.only)
    folder = Path("results", asked.name) if request.out is None else expanded(request.out)
    if against:
        asked = _beside(against, asked, cases, extensions, request, folder)
    asked = _overruled(asked, request)
    texts = asked.methods or [
        *default_methods(cases, folder, suite, proofs=request.proofs),
        *extensions.unaided(),
    ]
    limits = method_limits(texts, asked.time_limit, asked.method_limits)
    extensions = extensions.including(spec.method for spec, _ in limits)
    plan = make_plan(
        cases, limits, extensions, seeds=asked.seeds, threads=request.threads, proofs=request.proofs
    )
    file = asked.references
    references = None if file is None else own_references(file, cases, bool(request.only))
    return Selection(request, plan, extensions, resources, suite, folder, references, against)


def _check(request: RunRequest) -> None:
    sources = (request.suite is not None) + bool(request.instances)
    if sources > 1 or (not sources and request.against is None):
        raise InputError("give either --suite NAME (see `list suites`) or --instances PATH...")
    if not request.instances and request.problem.conditions.constraints:
        raise InputError("constraints go with --instances: a suite states its own")
    if not request.instances and (request.k or request.problem != PLAIN):
        raise InputError(
            "--k, the variant and the flags for reading go with --instances: a suite states its own"
        )
    if not all(listed_specs([text]) for text in request.methods):
        raise InputError("--methods is empty")


def _asked(request: RunRequest, against: Against | None) -> tuple[Suite, str | None, Extensions]:
    """The instances and their defaults, and the name of the suite that they are of, if any."""
    if request.suite is not None:
        suite = load_suite(request.suite)
        extensions = load_extensions(
            request.plugins, suite.solvers, suite.folder, solver_files=request.solvers
        )
        if not request.methods:
            with prefixed(f"{request.suite}: methods"):
                method_limits(suite.methods, None, {})
        return suite, suite.name, extensions
    extensions = load_extensions(request.plugins, solver_files=request.solvers)
    empty = Suite("", "", [], [], DEFAULT_TIME_LIMIT, {}, {}, Path())
    # A misspelt method or limit need not wait for the files.
    method_limits(_overruled(empty, request).methods, None, {})
    if against and not request.instances:
        named = replace(empty, name=f"against-{against.name}", cases=other.cases_of(against))
        return named, other.suite_of(against), extensions
    cases, name = _own_cases(request)
    return replace(empty, name=name, cases=cases), None, extensions


def _overruled(suite: Suite, request: RunRequest) -> Suite:
    if request.methods:
        suite = replace(suite, methods=listed_specs(request.methods))
    if request.time_limit is not None:
        suite = replace(suite, time_limit=parse_time_limit(request.time_limit), method_limits={})
    if request.seeds is not None:
        with prefixed("--seeds"):
            suite = replace(suite, seeds=parse_seeds(request.seeds))
    if request.references is not None:
        suite = replace(suite, references=expanded(request.references))
    return suite


def _beside(
    against: Against,
    suite: Suite,
    cases: Sequence[Case],
    extensions: Extensions,
    request: RunRequest,
    folder: Path,
) -> Suite:
    """The defaults beside another campaign: its time limit, and only the methods that are new."""
    if against.folder.resolve() == folder.resolve():
        raise InputError(f"{folder} cannot be set against itself: give another --out")
    if request.suite is None and not request.instances:
        other.check_rebuilt(against, cases)
    shared = other.shared_records(against, cases)
    had = {text for record in shared for text in (record.method, record.spec)}
    new = [text for text in suite.methods if text not in had]
    # A plugin's method that the suite does not name is still what the user has come to try.
    named = {text.partition(":")[0] for text in new}
    new += [name for name in extensions.unaided() if name not in named]
    if not (new or request.methods):
        raise InputError(
            f"name what to set against {against.name}, with --methods, --plugin or --solvers"
        )
    return replace(suite, methods=new, time_limit=other.usual_limit(shared), method_limits={})


def _own_cases(request: RunRequest) -> tuple[list[Case], str]:
    """The cases, and the name of their default results folder."""
    paths = [given for given in request.instances if isinstance(given, str)]
    cases = cases_from_files(paths, split("--k", request.k) or None, request.problem)
    cases += [given for given in request.instances if isinstance(given, Case)]
    is_one_path = len(paths) == len(request.instances) == 1
    return cases, Path(paths[0]).resolve().stem if is_one_path else "instances"
