"""Hospitals that are known to have a plan: is one found, and do doctors keep one box?"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import minga
from benchmarks.generate import Planted, planted_days, planted_week
from benchmarks.installations import CHECKOUT
from benchmarks.page import table
from benchmarks.timing import timed
from minga.domain import Draft, Hospital
from minga.params import Params, read_params
from minga.verifier import verify_draft

SEEDS = range(100, 120)
OUTSIDE = CHECKOUT.parent / "shared" / "outside"
"""Public instances, which have no licence and so are not in the repository."""


@dataclass(frozen=True)
class Result:
    """What planning one hospital gave."""

    seconds: float
    found: bool
    reached: bool
    """Whether the plan is as good as the known answer."""
    in_one_box: int
    doctors: int


def measure() -> str:
    """Plan each family's seeds and the public instances, and return the verdicts as Markdown."""
    # Every other seed has a block of setup.
    groups = {
        "days cut one by one": [plan_known(planted_days(s, setup=s % 2)) for s in SEEDS],
        "one box all week": [plan_known(planted_week(s, setup=s % 2)) for s in SEEDS],
    }
    for name, one_box in (("tight-week", False), ("one-room", True)):
        if (folder := OUTSIDE / name).exists():
            params = read_params(folder / "params.yaml")
            groups[f"`{name}`"] = [_plan(folder / "raw", params, one_box)]
    return describe(groups)


def plan_known(case: Planted) -> Result:
    """Plan a hospital. Where its known plan keeps everyone in one box, hold ours to that."""
    one_box = _in_one_box(case.plan) == len(case.hospital.doctors)
    verdict = verify_draft(case.hospital, case.plan, case.params)
    verdict.require_valid()
    return _plan(case.hospital, case.params, one_box, verdict.value.agenda * one_box)


def _plan(hospital: Hospital | Path, params: Params, one_box: bool, value: float = 0) -> Result:
    """Plan, and judge whether the agenda has this value and, if asked, everyone in one box."""

    def attempt() -> minga.Plan | None:
        try:
            return minga.plan(hospital, params)
        except minga.NoPlanError:
            return None

    seconds, plan = timed(attempt)
    print(f"  {seconds:.1f} s", flush=True)
    if plan is None:
        return Result(seconds, False, False, 0, 0)
    kept, doctors = _in_one_box(plan.draft), len(plan.hospital.doctors)
    reached = plan.verdict.value.agenda >= value - 1e-6 and (kept == doctors or not one_box)
    return Result(seconds, True, reached, kept, doctors)


def _in_one_box(draft: Draft) -> int:
    used = {(seat.doctor, seat.box) for seat in draft.agenda if seat.box}
    return list(Counter(doctor for doctor, _ in used).values()).count(1)


def describe(groups: Mapping[str, Sequence[Result]]) -> str:
    """Write a row for each group of hospitals, and whether all reached their known answers."""

    def share(flags: Iterable[bool]) -> str:
        listed = list(flags)
        return f"{sum(listed)} of {len(listed)}"

    rows = [
        (
            name,
            share(result.found for result in results),
            share(result.reached for result in results),
            f"{sum(r.in_one_box for r in results):,} of {sum(r.doctors for r in results):,}",
            f"{median(result.seconds for result in results):.1f} s",
            f"{max(result.seconds for result in results):.1f} s",
        )
        for name, results in groups.items()
    ]
    headings = ("hospitals", "planned", "known answer reached", "doctors in one box")
    missed = [name for name, results in groups.items() if not all(r.reached for r in results)]
    verdict = (
        f"Missed for: {', '.join(missed)}." if missed else "Met: every known answer is reached."
    )
    return f"{table((*headings, 'median', 'longest'), rows)}\n\n{verdict}"
