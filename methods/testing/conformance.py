"""The checks that every method must pass, built in or not."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ksubgraph import Instance
from ksubgraph.core.statuses import FAILED
from ksubgraph.core.tolerance import Tolerance
from methods.runtime.execution import solve
from methods.runtime.ledger import Result
from methods.runtime.spec import Spec, parse_spec
from methods.runtime.trivial import trivial_optimum
from methods.testing import trials
from methods.testing.enumeration import enumerated_optimum
from methods.testing.trials import Trial

# Runs a SPEC on an instance with a time limit and a seed.
Runner = Callable[[Instance, str, float, int], Result]

# Seconds for a small instance: ample, since a search ends long before on any machine.
AMPLE_LIMIT = 30.0
# A heuristic may use all the time that it gets, so it gets more only if it has found nothing.
HEURISTIC_LIMIT = 0.1
SHORT_LIMIT = 0.3
# How late a method may stop on an idle machine. The harness kills it 2 s after its limit.
MOST_LATENESS = 1.5
# A late stop may be the machine's fault, so only this many in a row fail the check.
LIMIT_ATTEMPTS = 3
# A check ends at this many faults: more say nothing new, and each may take a whole limit.
MOST_FAULTS = 3


@dataclass
class Check:
    """The outcome of one check. `runs` counts the instances that the method itself answered.

    `final` marks a fault after which further checks would only wait, or have nothing to run on.
    """

    name: str
    runs: int = 0
    declined: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    final: bool = False

    @property
    def outcome(self) -> Literal["passed", "failed", "skipped"]:
        return "failed" if self.faults else "passed" if self.runs else "skipped"


def _in_this_process(instance: Instance, spec: str, time_limit: float, seed: int) -> Result:
    return solve(instance, spec, time_limit=time_limit, seed=seed)


def conform(spec: str, run: Runner = _in_this_process) -> Iterator[Check]:
    """Run the checks on a SPEC one by one. The method conforms if none has faults."""
    for check in _checks(_Subject(parse_spec(spec), run)):
        yield check
        if check.final:
            return


def _checks(subject: "_Subject") -> Iterator[Check]:
    answers = []
    for name, group in (
        ("weights", trials.weight_trials()),
        ("variants", trials.variant_trials()),
        ("corner cases", trials.corner_trials()),
    ):
        answers.append(subject.check_answers(name, group))
        yield answers[-1]
    if all(check.outcome == "skipped" for check in answers):
        reason = next(reason for check in answers for reason in check.declined)
        yield Check("support", faults=[f"it declined every instance: {reason}"], final=True)
    if "root" in subject.spec.method.options and "root" not in subject.spec.options:
        at_root = _Subject(parse_spec(f"{subject.spec.canonical}:root=true"), subject.run)
        yield at_root.check_answers("root bound", trials.ROOT_TRIALS)
    yield subject.check_seed()
    yield subject.check_limit()


@dataclass
class _Subject:
    spec: Spec
    run: Runner

    def check_answers(self, name: str, group: Iterable[Trial]) -> Check:
        """Feasible subsets and valid bounds; from an exact method, the optimum and its proof."""
        check = Check(name)
        for trial in group:
            instance = trial.instance()
            result = self._answer(instance)
            if self._applies(check, instance, result):
                fault = _wrong(result, instance, enumerated_optimum(instance))
                check.final = _killed(result) or result.seconds >= AMPLE_LIMIT
                stalled = f"it had not ended after {result.seconds:.0f} s" if check.final else None
                _note(check, trial, fault or stalled or self._incomplete(result))
            if check.final or len(check.faults) >= MOST_FAULTS:
                break
        return check

    def check_seed(self) -> Check:
        check = Check("same seed")
        for trial in trials.REPEATED_TRIALS:
            instance = trial.instance()
            first = self._answer(instance)
            if self._applies(check, instance, first):
                _note(check, trial, _difference(first, self._answer(instance)))
        return check

    def check_limit(self) -> Check:
        """A short limit on the hardest instance that the method takes."""
        check = Check("time limit")
        for trial in (*trials.HARD_TRIALS, *trials.MIDDLING_TRIALS):
            instance = trial.instance()
            for _ in range(LIMIT_ATTEMPTS):
                result = self.run(instance, self.spec.text, SHORT_LIMIT, 0)
                if not (late := _late(result)):
                    break
            if self._applies(check, instance, result):
                fault = _wrong(result, instance, _good_value(instance))
                _note(check, trial, fault or late or self._misreported(result, trial))
                break
        return check

    def _answer(self, instance: Instance) -> Result:
        if self.spec.method.kind == "heuristic":
            result = self.run(instance, self.spec.text, HEURISTIC_LIMIT, 1)
            if result.status != "time_limit" or result.value is not None or _killed(result):
                return result
        return self.run(instance, self.spec.text, AMPLE_LIMIT, 1)

    def _applies(self, check: Check, instance: Instance, result: Result) -> bool:
        if result.status == "unsupported":
            check.declined.append(result.message or "it gave no reason")
            return False
        if result.status == "optimal" and trivial_optimum(instance, self.spec.method) is not None:
            return False  # the platform answered, not the method
        check.runs += 1
        return True

    def _incomplete(self, result: Result) -> str | None:
        kind = self.spec.method.kind
        if self.spec.root_only:
            if result.root_bound is None:
                return "with root=true it reported no root bound"
            if (result.nodes or 0) > 1:
                return f"with root=true it searched {result.nodes} nodes"
        elif kind == "exact" and result.status != "optimal":
            if result.status == "finished" and result.message and result.bound is not None:
                return None  # numerical error has left the question open
            return (
                f"it is declared exact, but ended `{result.status}` "
                f"with value {result.value} and bound {result.bound}"
            )
        elif kind == "bounding" and result.bound is None:
            return "it reported no bound"
        elif kind == "heuristic" and result.value is None:
            return "it reported no subset"
        return None

    def _misreported(self, result: Result, trial: Trial) -> str | None:
        if trial in trials.HARD_TRIALS and result.status == "optimal":
            return (
                f"it claims a proof in {result.seconds:.2f} s, where the best solvers take minutes"
            )
        searches = self.spec.method.kind == "exact" and not self.spec.root_only
        if searches and result.status == "finished":
            return "it stopped early without a proof: raise OutOfTime to stop for the limit"
        return None


def _note(check: Check, trial: Trial, fault: str | None) -> None:
    if fault:
        check.faults.append(f"{fault}, on {trial}")


def _wrong(result: Result, instance: Instance, known_value: float) -> str | None:
    """A run that failed, or any bound of it that a known subset beats."""
    if result.status in (*FAILED, "memory_limit"):
        return f"it ended `{result.status}`: {result.message}"
    tolerance = Tolerance.of(instance)
    for bound in (result.root_bound, *(point.bound for point in result.trace), result.bound):
        if bound is not None and tolerance.beats(known_value, bound):
            return f"it reported the bound {bound}, but a subset has value {known_value}"
    return None


def _difference(first: Result, second: Result) -> str | None:
    if "time_limit" in (first.status, second.status):
        # The limit cuts two runs at different points, but up to there they must agree.
        values = [
            dict.fromkeys(point.value for point in result.trace if point.value is not None)
            for result in (first, second)
        ]
        if any(one != other for one, other in zip(*values, strict=False)):
            return f"one seed gave the values {list(values[0])} and then {list(values[1])}"
        if first.value != second.value or first.vertices == second.vertices:
            return None
    for name in ("vertices", "status", "bound", "nodes"):
        one, other = getattr(first, name), getattr(second, name)
        if one != other:
            return f"one seed gave {name} {one} and then {other}"
    return None


def _late(result: Result) -> str | None:
    lateness = result.seconds - SHORT_LIMIT
    if _killed(result) or (lateness > MOST_LATENESS and lateness > MOST_LATENESS * _slowdown()):
        return f"with a limit of {SHORT_LIMIT} s it was still running after {result.seconds:.1f} s"
    return None


def _killed(result: Result) -> bool:
    """Whether a runner that can kill had to, in the run or in its warm-up."""
    return (result.message or "").removeprefix("in its warm-up, ").startswith("killed")


def _slowdown() -> float:
    """How many times longer than on an idle machine a computation takes just now."""
    wall, cpu = time.perf_counter(), time.thread_time()
    while time.thread_time() - cpu < 0.05:
        pass
    return (time.perf_counter() - wall) / (time.thread_time() - cpu)


def _good_value(instance: Instance) -> float:
    """The value of a subset that no bound may cut off: drop the lightest vertex until k remain."""
    W = instance.matrix()
    kept = np.arange(instance.n)
    while len(kept) > instance.k:
        kept = np.delete(kept, W[np.ix_(kept, kept)].sum(axis=1).argmin())
    return instance.value(kept)
