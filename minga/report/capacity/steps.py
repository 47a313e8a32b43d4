"""The plans of a `Capacity` in order, with their names and the figures that outputs share."""

import shlex
from dataclasses import dataclass
from pathlib import PurePosixPath

from minga.domain import (
    CapacityPlan,
    CapacityResult,
    Hospital,
    Verdict,
    with_changes,
    without_boxes,
)


@dataclass(frozen=True)
class CapacityStep:
    """A plan with fewer boxes: the fewest for today's hours, or a levelled one."""

    plan: CapacityPlan
    saved: int
    """How many fewer boxes it has than the hospital."""

    @property
    def name(self) -> str:
        """The name of its scenario's file and of its plan's folder."""
        return f"{self.plan.boxes}-boxes"

    @property
    def doctors(self) -> int:
        """How many doctors have a day moved."""
        return len({change.doctor for change in self.plan.changes})

    @property
    def is_proven(self) -> bool:
        """Whether no plan with as many boxes moves fewer doctor-days."""
        return len(self.plan.changes) <= self.plan.changes_bound

    def hospital(self, today: Hospital) -> Hospital:
        """Make the hospital that its plan is for."""
        plan = self.plan
        return with_changes(without_boxes(today, {*plan.close, *plan.spare}), plan.changes)


def list_steps(found: CapacityResult) -> list[CapacityStep]:
    """List the plan for today's hours, if there is one, and then the levelled ones."""
    plans = filter(None, (found.fewest, *found.levelled))
    return [CapacityStep(plan, len(found.hospital.boxes) - plan.boxes) for plan in plans]


def match_of(verdict: Verdict) -> float:
    """Give the share of a plan's consultation hours that are at home."""
    hours = verdict.match_hours
    return round(hours["specialty"] / (sum(hours.values()) or 1), 6)


def points(verdict: Verdict, today: Verdict) -> float:
    """Give the change in match from today's plan, in percentage points as they are shown."""
    return round(100 * match_of(verdict), 1) - round(100 * match_of(today), 1)


def argument(place: str, path: str) -> str:
    """Write a path within the folder of results, which is at `place`, as a shell would take it."""
    return shlex.quote(str(PurePosixPath(place, path)))


def transfer_name(number: int) -> str:
    """Name the files of a transfer. The first is number 1."""
    return f"transfer-{number}"


def scenario_file(name: str) -> str:
    """Give the path of a step's or a transfer's scenario, within the folder of results."""
    return f"scenarios/{name}.yaml"


def plan_folder(name: str) -> str:
    """Give the path of a step's or a transfer's plan, within the folder of results."""
    return f"plans/{name}"
