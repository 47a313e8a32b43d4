"""Lists the changes of owner that are worth a trial, the most promising first.

The estimates here only order the trials. A change is made on its measured gain.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import combinations

from minga.domain import Box
from minga.planning.agenda import TOLERANCE
from minga.replanning.moves.priced_plan import TIE, PricedPlan
from minga.schedule import Owners, Rates

GAIN_IF_DISPLACING = 0.5
"""The share of a doctor's gain that is expected to remain where others must make way."""
OPTIMISM = 1.5
"""A change is tried if it would pay with its estimated gains multiplied by this."""


class OwnerChanges:
    """The changes of owner that might pay in a plan as it stands."""

    def __init__(self, plan: PricedPlan) -> None:
        self._plan, self._rules, values = plan, plan.valuation.rules, plan.valuation.values
        self._top = values.own_box + values.own_corridor
        self._away: dict[str, list[int]] = defaultdict(list)
        """By specialty: the doctor-days that would be worth more at home, the neediest first."""
        self._weights = Rates(plan.valuation, plan.problem.doctor_days).weights
        seated = [d for d in plan.schedule.tasks if plan.schedule[d].resources]
        for doctor_day in sorted(seated, key=self._shortfall, reverse=True):
            if self._shortfall(doctor_day) > TOLERANCE:
                self._away[plan.doctors[doctor_day].specialty].append(doctor_day)
        self._free = [box for box in plan.hospital.boxes if not box.fixed_owners]
        self._gains: dict[tuple[str, str], float] = {}
        self._losses: dict[str, float] = {}

    def transfers(self, counts: Mapping[str, int]) -> list[Owners]:
        """List boxes to pass from a specialty above its count to one below."""
        plan = self._plan
        owned = Counter(owners[0] for owners in plan.owners.values())
        takers = [name for name, count in counts.items() if owned[name] < count]
        return self._ranked(
            (self._with_first(box, taker), 0.0)
            for box in self._free
            if owned[self._first(box)] > counts[self._first(box)]
            for taker in takers
            if self._away[taker]
        )

    def passing(self, givers: Collection[str], takers: Collection[str]) -> list[Owners]:
        """List every box that a giver might pass to a taker, whether or not that pays."""
        changes = [
            (self._net(box, taker), self._with_first(box, taker))
            for box in self._free
            if self._first(box) in givers
            for taker in self._rules.possible_first_owners(box)
            if taker in takers and taker != self._first(box)
        ]
        return [change for _, change in sorted(changes, key=lambda entry: -entry[0])]

    def exchanges(self) -> list[Owners]:
        """List pairs of boxes whose owners might change places.

        A box that has changed already takes part only where no more boxes change for it. So a
        specialty that gains a box does not shift its neighbours along.
        """
        plan, changes = self._plan, []
        changed = set(plan.baseline.changed_boxes(plan.layout))
        alike: dict[tuple[str, str], list[Box]] = defaultdict(list)
        for box in self._free:
            alike[box.corridor, self._first(box)].append(box)
        drawn = self._drawn_to_corridors()
        for ((here, one), ones), ((there, other), others) in combinations(alike.items(), 2):
            if one != other and (other in drawn[here] or one in drawn[there]):
                mine = max(ones, key=lambda box: self._net(box, other))
                theirs = max(others, key=lambda box: self._net(box, one))
                change = {**self._with_first(mine, other), **self._with_first(theirs, one)}
                shifts = not changed.isdisjoint(change) and self._more_boxes(change) > 0
                if plan.box_cost <= TIE or not shifts:
                    changes.append((change, plan.layout_gain(change)))
        return self._ranked(changes)

    def _ranked(self, changes: Iterable[tuple[Owners, float]]) -> list[Owners]:
        """Keep the changes that might pay, given what else each gains, and sort them."""
        plan, ranked = self._plan, []
        for change, besides in changes:
            boxes = [
                (plan.hospital.boxes[plan.index[name]], new[0]) for name, new in change.items()
            ]
            if all(owner in self._rules.allowed_owners(box) for box, owner in boxes):
                gain = sum(self._gain(box, owner) for box, owner in boxes)
                rest = besides - plan.box_cost * self._more_boxes(change)
                loss = sum(self._loss(box) for box, _ in boxes)
                if gain * OPTIMISM - loss / OPTIMISM + rest > TOLERANCE:
                    ranked.append((gain - loss + rest, change))
        return [change for _, change in sorted(ranked, key=lambda entry: -entry[0])]

    def _drawn_to_corridors(self) -> dict[str, set[str]]:
        """Find, by corridor, the specialties with a box, a partner or a doctor there."""
        plan, drawn = self._plan, {}
        for corridor, boxes in plan.valuation.corridors.items():
            present = plan.problem.ownership.in_corridor[corridor]
            partners = (plan.valuation.together_with[name] for name in present)
            visitors = (plan.doctors[doctor_day].specialty for doctor_day in plan.seated_in(boxes))
            drawn[corridor] = present.union(visitors, *partners)
        return drawn

    def _first(self, box: Box) -> str:
        return self._plan.owners[box.name][0]

    def _with_first(self, box: Box, owner: str) -> Owners:
        further = (name for name in self._plan.owners[box.name][1:] if name != owner)
        return {box.name: (owner, *further)}

    def _more_boxes(self, change: Owners) -> int:
        """Count how many more boxes than now would differ from the baseline."""
        plan, old = self._plan, self._plan.baseline.preassignment.owners
        return sum(
            (new[0] != old[name][0]) - (plan.owners[name][0] != old[name][0])
            for name, new in change.items()
            if old.get(name)
        )

    def _net(self, box: Box, owner: str) -> float:
        """Estimate what a box gains with another first owner, its price included."""
        price = self._plan.box_cost * self._more_boxes({box.name: (owner,)})
        return self._gain(box, owner) - self._loss(box) - price

    def _shortfall(self, doctor_day: int) -> float:
        plan = self._plan
        blocks = plan.schedule.consultations(doctor_day).bit_count()
        best = float(self._weights[doctor_day]) * self._top * blocks
        return best - plan.schedule.value_of(doctor_day)

    def _gain(self, box: Box, owner: str) -> float:
        """Estimate what a specialty's doctors who are away from home gain if it owns a box."""
        if (box.name, owner) not in self._gains:
            plan, index, gain = self._plan, self._plan.index[box.name], 0.0
            taken: dict[int, int] = defaultdict(int)
            for d in sorted(self._away[owner], key=lambda d: plan.schedule.box(d) != index):
                day, held, at = (
                    plan.problem.doctor_days[d].day,
                    plan.schedule.hold(d),
                    plan.schedule.box(d),
                )
                if taken[day] & held or not self._rules.suits(plan.doctors[d], box):
                    continue
                price = plan.day_cost * float(plan.moved[d, index] - plan.moved[d, at])
                if (more := self._shortfall(d) - price) > 0:
                    taken[day] |= held
                    gain += more * (GAIN_IF_DISPLACING if plan.in_the_way(d, index) else 1)
            self._gains[box.name, owner] = gain
        return self._gains[box.name, owner]

    def _loss(self, box: Box) -> float:
        """Estimate what the first owner's doctors in a box lose if it is no longer theirs."""
        if box.name not in self._losses:
            plan, values, owner = self._plan, self._plan.valuation.values, self._first(box)
            homes = [plan.index[n] for n, o in plan.owners.items() if owner in o and n != box.name]
            loss = 0.0
            for d in plan.seated_in([box]):
                if plan.doctors[d].specialty == owner:
                    size = self._weights[d] * plan.schedule.consultations(d).bit_count()
                    staying = size * (values.own_box - values.other_box)
                    can_go = any(not plan.in_the_way(d, home) for home in homes)
                    loss += min(staying, plan.day_cost) if can_go else staying
            self._losses[box.name] = loss
        return self._losses[box.name]
