"""The case for a plan that started from a baseline: today beside it, and what its moves buy."""

from collections import Counter
from dataclasses import dataclass

from minga.domain import (
    Alternative,
    Baseline,
    Draft,
    Hospital,
    PlanResult,
    Preassignment,
    Verdict,
    Violation,
)
from minga.params import Params
from minga.replanning.baseline import verify_baseline
from minga.rules import Ownership, Valuation


@dataclass(frozen=True)
class OwnerMove:
    """A box that gets another first owner."""

    box: str
    before: str
    after: str
    hours_bought: float | None
    """The hours at home a week that are lost if it alone goes back to its old owner. It may be
    zero or less, where the change gathers a specialty's boxes. None if a rule forbids that."""


@dataclass(frozen=True)
class Standing:
    """How one specialty is housed."""

    boxes: int = 0
    """The boxes of which it is the first owner."""
    hours: float = 0
    """Its doctors' consultation hours a week that have a box."""
    hours_at_home: float = 0
    """Those of them in a box of its own or of a liked specialty."""


@dataclass(frozen=True)
class BaselineComparison:
    """A plan beside its baseline, on the same measures."""

    today: Verdict
    """The baseline's figures, for the staff that it was made for, under the plan's settings. Hours
    whose box is not known are `unseated`."""
    proposed: Verdict
    broken_today: tuple[Violation, ...]
    """What the baseline breaks, names that the hospital lacks included."""
    box_moves: tuple[OwnerMove, ...]
    specialties: dict[str, tuple[Standing, Standing]]
    """Each specialty today and in the plan. `Quotas.counts` has the counts that it was scored."""
    alternatives: tuple[Alternative, ...]
    """Valid plans with fewer and more moves, the plan among them: the points of a chart."""
    bound: float
    """No plan with this plan's box counts has a greater `total`, however much it moves."""


def build_proposal(result: PlanResult) -> BaselineComparison | None:
    """Set a plan beside its baseline. None if it has none. It solves nothing."""
    baseline, draft, params = result.baseline, result.draft, result.params
    if baseline is None or draft.moves is None:
        return None
    today = verify_baseline(baseline, params)
    old, new = baseline.preassignment.owners, draft.preassignment.owners
    before = _standings(baseline.hospital, baseline, params)
    after = _standings(result.hospital, draft, params)
    return BaselineComparison(
        today,
        result.verdict,
        baseline.violations or today.violations,
        tuple(
            OwnerMove(box, old[box][0], new[box][0], hours)
            for box, hours in draft.moves.hours_bought.items()
        ),
        {
            name: (before.get(name, Standing()), after.get(name, Standing()))
            for name in sorted({*before, *after})
        },
        draft.moves.alternatives,
        result.bounds.total,
    )


def _standings(hospital: Hospital, plan: Baseline | Draft, params: Params) -> dict[str, Standing]:
    owners = {box.name: plan.preassignment.owners.get(box.name, ()) for box in hospital.boxes}
    valuation, ownership = Valuation(hospital, params), Ownership(hospital, Preassignment(owners))
    doctors = {doctor.name: doctor for doctor in hospital.doctors}
    boxes = {box.name: box for box in hospital.boxes}
    owned = Counter(some[0] for some in owners.values() if some)
    hours = dict.fromkeys(valuation.specialties, 0.0)
    at_home = dict(hours)
    for seat in plan.agenda:
        if seat.box is not None:
            doctor, share = doctors[seat.doctor], seat.recurrence.share(seat.day, hospital.year)
            length = share * hospital.week.hours(len(seat.consultations))
            hours[doctor.specialty] += length
            if valuation.match(doctor, boxes[seat.box], ownership) == "specialty":
                at_home[doctor.specialty] += length
    return {n: Standing(owned[n], round(hours[n], 6), round(at_home[n], 6)) for n in hours}
