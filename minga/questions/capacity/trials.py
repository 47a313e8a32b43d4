"""Plans changed hospitals, in this process or wherever a runner sends them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from minga.domain import Baseline, Draft, Hospital, Layouts, Verdict
from minga.errors import NoPlanError
from minga.params import Params
from minga.pipeline import Output, outputs, run_in_memory, untimed_run

Job = TypeVar("Job")
Answer = TypeVar("Answer")

Runner = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
"""Like `map`: it applies a function to each job, and yields the answers in the jobs' order.

The function is a module's own, and the jobs and the answers can be pickled.
"""
Progress = Callable[[str, int, int], None]
"""It is told what is under way, how many trials are done, and how many are known of so far."""


@dataclass(frozen=True)
class Trial:
    """A changed hospital to plan."""

    hospital: Hospital
    params: Params
    baseline: Baseline | None = None
    layouts: Layouts | None = None
    """The owners, and perhaps an agenda to start from, in place of stage one's."""


@dataclass(frozen=True)
class TrialPlan:
    """A trial's plan, which has passed the verifier."""

    draft: Draft
    verdict: Verdict


def plan_trial(trial: Trial) -> TrialPlan | None:
    """Plan and verify as `minga plan` does, without bounds, reports or a time limit.

    Returns None if no plan is found. Raises VerificationError if the plan breaks a rule.
    """
    hospital = trial.hospital
    given: dict[Output[Any], object] = {
        outputs.BASELINE: trial.baseline,
        outputs.PREVIOUS: None,
        outputs.HOSPITAL: hospital,
        outputs.INTERRUPTIONS: hospital.interruptions,
    }
    if trial.layouts:
        given[outputs.LAYOUTS] = trial.layouts
    # Only a closure can make the diary fail where the standing plan holds.
    verdict = outputs.DIARY_VERDICT if hospital.interruptions.closures else outputs.VERDICT
    try:
        with untimed_run(), run_in_memory(given, trial.params, verdict, explains=False) as context:
            return TrialPlan(context.load(outputs.DRAFT), context.load(verdict))
    except NoPlanError:
        return None


class Trials:
    """Runs batches of jobs through a runner, and reports the progress of all of them together."""

    def __init__(self, runner: Runner = map, progress: Progress | None = None) -> None:
        self._runner, self._progress = runner, progress
        self._done = self._total = 0

    def run(self, label: str, work: Callable[[Job], Answer], jobs: Sequence[Job]) -> list[Answer]:
        """Do the work on each job, side by side where the runner can. `label` is for people."""
        if not jobs:
            return []
        self._total += len(jobs)
        self.report(label)
        answers = []
        for answer in self._runner(work, jobs):
            answers.append(answer)
            self._done += 1
            self.report(label)
        return answers

    def report(self, label: str) -> None:
        """Say what is under way."""
        if self._progress:
            self._progress(label, self._done, self._total)
