"""The checks that every method must pass, built in or not."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from ksubgraph import Instance
from ksubgraph.core.errors import Infeasible
from ksubgraph.core.reductions import restricted
from methods.runtime.execution import solve
from methods.runtime.ledger import Result
from methods.runtime.protocol import is_built_in
from methods.runtime.spec import Spec, parse_spec
from methods.runtime.trivial import trivial_optimum
from methods.testing import faults, trials
from methods.testing.enumeration import enumerated_optimum
from methods.testing.point_trials import PointTrial, point_trials
from methods.testing.trials import Trial

# Runs a SPEC on an instance with a time limit and a seed.
Runner = Callable[[Instance, str, float, int], Result]

# Seconds for a small instance: ample, since a search ends long before on any machine.
AMPLE_LIMIT = 30.0
# A heuristic may use all the time that it gets, so it gets more only if it has found nothing.
HEURISTIC_LIMIT = 0.1
SHORT_LIMIT = 0.3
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
        """A check is passed only if the method declined none of it."""
        if self.faults:
            return "failed"
        return "passed" if self.runs and not self.declined else "skipped"


def _in_this_process(instance: Instance, spec: str, time_limit: float, seed: int) -> Result:
    return solve(instance, spec, time_limit=time_limit, seed=seed)


def conform(spec: str, run: Runner = _in_this_process) -> Iterator[Check]:
    """Run the checks on a SPEC one by one. The method conforms if none has faults."""
    for check in _checks(_Subject(parse_spec(spec), run)):
        yield check
        if check.final:
            return


def _checks(subject: "_Subject") -> Iterator[Check]:
    method, answers = subject.spec.method, []
    groups: dict[str, Iterable[Trial | PointTrial]] = {
        "weights": trials.weight_trials(),
        "variants": trials.variant_trials(),
        "corner cases": trials.corner_trials(),
    }
    if "points" in method.handles:
        groups["points"] = point_trials()
    if constrained := list(trials.constraint_trials(method.handles)):
        groups["constraints"] = constrained
    for name, group in groups.items():
        answers.append(subject.check_answers(name, group))
        yield answers[-1]
    if not any(check.runs for check in answers):
        reason = next(reason for check in answers for reason in check.declined)
        yield Check("support", faults=[f"it declined every instance: {reason}"], final=True)
    if method.handles:
        yield subject.check_declared()
    if "root" in method.options and "root" not in subject.spec.options:
        at_root = _Subject(parse_spec(f"{subject.spec.canonical}:root=true"), subject.run)
        yield at_root.check_answers("root bound", subject.suited(trials.ROOT_TRIALS))
    yield subject.check_seed()
    yield subject.check_limit()


@dataclass
class _Subject:
    spec: Spec
    run: Runner

    def check_answers(self, name: str, group: Iterable[Trial | PointTrial]) -> Check:
        """Feasible subsets and valid bounds; from an exact method, the optimum and its proof."""
        check = Check(name)
        for trial in group:
            instance = trial.instance()
            result = self._answer(instance)
            if self._applies(check, instance, result):
                fault = faults.wrong_answer(result, instance, enumerated_optimum(instance))
                check.final = faults.was_killed(result) or result.seconds >= AMPLE_LIMIT
                stalled = f"it had not ended after {result.seconds:.0f} s" if check.final else None
                _note(check, trial, fault or stalled or faults.omission(result, self.spec))
            if check.final or len(check.faults) >= MOST_FAULTS:
                break
        return check

    def check_declared(self) -> Check:
        """Each variant in `handles`, alone and on the plainest weights that the method takes.

        To decline one is a fault in a built-in method, whose declaration users go by.
        """
        method = self.spec.method
        plain = (trial for trial in trials.PLAIN_TRIALS if self.check_answers("", [trial]).runs)
        taken = next(plain, trials.PLAIN_TRIALS[0])
        # A declared program is only run by our code.
        check, ours = Check("declared"), is_built_in(method) and method.family != "external"
        for variant in sorted(method.handles):
            alone = self.check_answers(variant, [taken.with_variant(variant)])
            declined = [f"it handles {variant!r}, but declined it: {why}" for why in alone.declined]
            (check.faults if ours else check.declined).extend(declined)
            check.runs, check.final = check.runs + alone.runs, alone.final
            check.faults += alone.faults
            if check.final:
                break
        return check

    def check_seed(self) -> Check:
        """On whichever of the instances the method takes."""
        check = Check("same seed")
        for trial in self.suited(trials.REPEATED_TRIALS):
            instance = trial.instance()
            first = self._answer(instance)
            if self._applies(check, instance, first):
                _note(check, trial, faults.difference(first, self._answer(instance)))
        return replace(check, declined=[]) if check.runs else check

    def check_limit(self) -> Check:
        """A short limit on the hardest instance that the method takes."""
        check = Check("time limit")
        for trial in self.suited((*trials.HARD_TRIALS, *trials.MIDDLING_TRIALS)):
            instance = trial.instance()
            for _ in range(LIMIT_ATTEMPTS):
                result = self.run(instance, self.spec.text, SHORT_LIMIT, 0)
                if not (late := faults.lateness(result, SHORT_LIMIT)):
                    break
            if self._applies(check, instance, result):
                fault = faults.wrong_answer(result, instance, faults.good_value(instance))
                misreport = faults.misreported_limit(result, self.spec, trial)
                _note(check, trial, fault or late or misreport)
                return replace(check, declined=[])
        return check

    def suited(self, group: Iterable[Trial]) -> list[Trial]:
        """Points tell nothing new of a method that gets them as a graph."""
        takes_points = "points" in self.spec.method.handles
        return [trial for trial in group if takes_points or trial.weights != trials.POINTS]

    def _answer(self, instance: Instance) -> Result:
        if self.spec.method.kind == "heuristic":
            result = self.run(instance, self.spec.text, HEURISTIC_LIMIT, 1)
            empty_handed = result.status == "time_limit" and result.value is None
            if not empty_handed or faults.was_killed(result):
                return result
        return self.run(instance, self.spec.text, AMPLE_LIMIT, 1)

    def _applies(self, check: Check, instance: Instance, result: Result) -> bool:
        if Infeasible.said_by(result.status, result.message):  # every trial has a subset
            check.faults.append(f"it wrongly said that {result.message}")
            return False
        if result.status == "unsupported":
            check.declined.append(result.message or "it gave no reason")
            return False
        solved = result.status == "optimal"
        if solved and trivial_optimum(restricted(instance), self.spec.method) is not None:
            return False  # the platform answered, not the method
        check.runs += 1
        return True


def _note(check: Check, trial: Trial | PointTrial, fault: str | None) -> None:
    if fault:
        check.faults.append(f"{fault}, on {trial}")
