"""Tries out passing one box between two specialties, with no price on the doctors' moves.

Only those whom the change touches are seated again, so that what differs is due to that box.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from minga.domain import Baseline, Draft, Hospital
from minga.params import Params
from minga.replanning.moves.owner_changes import OwnerChanges
from minga.replanning.moves.priced_plan import BOXES_A_MIP, TIE, PricedPlan
from minga.schedule import FORBIDDEN, Owners, list_seats

COMPARED = 8
"""So many changes that keep the rules are tried out for one specialty."""
MOST_REFUSED = 200
"""A specialty is given up when so many of its changes break a rule."""


@dataclass(frozen=True)
class TriedTransfer:
    """A change of one box's owners that keeps every rule, and what it was found to do."""

    box: str
    owners: tuple[str, ...]
    own_blocks: float
    """The blocks a week that the specialty in question then spends in its own boxes."""
    gain: float
    """In the agenda's value."""


class OneTransfer:
    """Tries changes of one box's owners on a valid plan, each from the plan as it was."""

    def __init__(self, hospital: Hospital, draft: Draft, params: Params) -> None:
        self._solver = draft.solver
        baseline = Baseline("", hospital, draft.preassignment, draft.agenda)
        self._plan = PricedPlan(hospital, draft.preassignment, draft.agenda, baseline, params)
        self._plan.day_cost = self._plan.box_cost = TIE
        self._candidates = OwnerChanges(self._plan)
        self._doctor_days: dict[str, list[int]] = defaultdict(list)
        for doctor_day, doctor in enumerate(self._plan.doctors):
            self._doctor_days[doctor.specialty].append(doctor_day)

    def to(self, taker: str, givers: Collection[str]) -> list[TriedTransfer]:
        """Try giving a specialty a box in which it has no share. Its best come first."""
        changes = self._candidates.passing(givers, [taker])
        owners = self._plan.owners
        return self._tried(taker, [c for c in changes if all(taker not in owners[b] for b in c)])

    def away_from(self, giver: str, takers: Collection[str]) -> list[TriedTransfer]:
        """Try taking a box from a specialty. The ones that it misses least come first.

        One that has no box to pass on gives up its share in one.
        """
        plan = self._plan
        if changes := self._candidates.passing([giver], takers):
            return self._tried(giver, changes)
        shares: list[Owners] = [
            {box.name: tuple(name for name in plan.owners[box.name] if name != giver)}
            for box in plan.hospital.boxes
            if giver in plan.owners[box.name][1:] and giver not in box.fixed_owners
        ]
        return self._tried(giver, shares)

    def plans(
        self, specialties: Sequence[str], transfer: TriedTransfer | None = None
    ) -> list[Draft]:
        """Make a change, or none, and bring some specialties' doctors home where that gains.

        There is a draft for each stage: the change, then moves at the times that the doctors have,
        then small MIPs, which also move procedures. Each has at least the value of the one before.
        """
        plan, start = self._plan, self._plan.schedule.checkpoint()
        if transfer:
            plan.change_owners({transfer.box: transfer.owners})
        drafts = [Draft(plan.layout, list_seats(plan.schedule), self._solver)] if transfer else []
        if plan.improve_seats([d for name in specialties for d in self._away(name)]):
            drafts.append(Draft(plan.layout, list_seats(plan.schedule), self._solver))
        changed = transfer.box if transfer else None
        if mips := sum(self._reseat(name, changed) for name in specialties):
            drafts.append(Draft(plan.layout, list_seats(plan.schedule), self._solver, mips))
        plan.schedule.undo(start)
        return drafts

    def _reseat(self, specialty: str, changed: str | None) -> int:
        """Open some of a specialty's boxes on each day when it has doctors away. Count the MIPs."""
        plan, earlier = self._plan, len(self._plan.mips.engines)
        owned = [box for box, owners in plan.owners.items() if specialty in owners]
        opened = [plan.index[box] for box in sorted(owned, key=lambda box: box != changed)]
        for day in plan.hospital.week.days:
            away = [d for d in self._away(specialty) if plan.problem.doctor_days[d].day == day]
            if opened and away:
                plan.by_mips.reseat(away[:BOXES_A_MIP], opened[:BOXES_A_MIP])
        return len(plan.mips.engines) - earlier

    def _away(self, specialty: str) -> list[int]:
        """List a specialty's doctor-days that are in other specialties' boxes."""
        plan, boxes = self._plan, self._plan.hospital.boxes
        return [
            d
            for d in self._doctor_days[specialty]
            if (at := plan.schedule.box(d)) is not None
            and specialty not in plan.owners[boxes[at].name]
        ]

    def _tried(self, specialty: str, changes: list[Owners]) -> list[TriedTransfer]:
        plan, tried, refused = self._plan, [], 0
        for change in changes:
            start = plan.schedule.checkpoint()
            if (gain := plan.change_owners(change)) > FORBIDDEN:
                ((box, owners),) = change.items()
                tried.append(TriedTransfer(box, owners, self._own_blocks(specialty), gain))
            else:
                refused += 1
            plan.schedule.undo(start)
            if len(tried) >= COMPARED or refused >= MOST_REFUSED:
                break
        return sorted(tried, key=lambda one: (-one.own_blocks, -round(one.gain, 6)))

    def _own_blocks(self, specialty: str) -> float:
        schedule, away = self._plan.schedule, self._away(specialty)
        blocks = sum(
            schedule.consultations(d).bit_count() * schedule.problem.doctor_days[d].share
            for d in self._doctor_days[specialty]
            if d not in away
        )
        return round(blocks, 6)
