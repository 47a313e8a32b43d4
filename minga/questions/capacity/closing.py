"""Chooses which boxes close: whole corridors first, and then those that match misses least."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import zip_longest
from typing import Any

from minga.domain import Box, Hospital, without_boxes
from minga.planning.corridors import certain_crowds, no_layout_has_room
from minga.planning.score import demands
from minga.questions.capacity.counting import CountingModel
from minga.questions.capacity.crowds import BoxDemand
from minga.questions.capacity.supply import Counts, Supply
from minga.rules import Valuation

MOST_CHOICES = 6
"""Sets of corridors to free that are tried, where the rules on corridors refuse the first."""


def best_closing(
    demand: BoxDemand, counts: Counts, consultations: Sequence[int] | None, same_kinds: bool
) -> tuple[str, ...] | None:
    """Find the best boxes to close that leave as many as `counts`, or None.

    Unless they are of the `same_kinds`, they need only leave room for the crowds.
    """
    refused: list[tuple[str, ...]] = []
    for _ in range(MOST_CHOICES):
        close = ClosingModel(demand, counts, consultations, same_kinds, refused).choose()
        if close is None or _may_have_layout(demand, close):
            return close
        if not (freed := freed_corridors(demand.hospital, close)):
            break
        refused.append(freed)
    return None


def spread_closing(supply: Supply, counts: Counts) -> tuple[str, ...]:
    """Close boxes from each corridor in turn, which leaves the rules on corridors most room."""
    close: list[Box] = []
    for boxes, count in zip(supply.kinds, counts, strict=True):
        corridors = sorted(_by_corridor(boxes).values(), key=len, reverse=True)
        in_turn = [box for layer in zip_longest(*corridors) for box in layer if box]
        close += in_turn[count:]
    return tuple(sorted(box.name for box in close))


def freed_corridors(hospital: Hospital, close: Collection[str]) -> tuple[str, ...]:
    """List the corridors whose boxes all close."""
    kept = {box.corridor for box in hospital.boxes if box.name not in close}
    return tuple(sorted({box.corridor for box in hospital.boxes} - kept))


def choose_spare(demand: BoxDemand, unused: Collection[str]) -> tuple[str, ...]:
    """Choose the spare boxes among the unused: in corridors that stay open, and open to most."""
    hospital, supply = demand.hospital, demand.supply
    freed = freed_corridors(hospital, unused)
    corridors = _by_corridor(hospital.boxes)

    def rank(box: Box) -> tuple[int, int, str, str]:
        kept_open = len(corridors[box.corridor]) if box.corridor in freed else 0
        return kept_open, -demand.users[supply.kind_of[box.name]], box.corridor, box.name

    ranked = sorted((box for box in hospital.boxes if box.name in unused), key=rank)
    return tuple(sorted(box.name for box in ranked[: demand.params.capacity.spare_boxes]))


class ClosingModel(CountingModel):
    """The counting model, with each kind's closed boxes divided among the corridors."""

    def __init__(
        self,
        demand: BoxDemand,
        counts: Counts,
        consultations: Sequence[int] | None,
        same_kinds: bool,
        refused: Sequence[Sequence[str]],
    ) -> None:
        super().__init__(
            demand, sum(counts), consultations=consultations, counts_crowds=not same_kinds
        )
        model, boxes = self.model, demand.hospital.boxes
        self._corridors = _by_corridor(boxes)
        self._freed_corridor = {name: model.binary_var() for name in self._corridors}
        self._closed: list[tuple[list[Box], Any]] = []
        for kind, alike in enumerate(demand.supply.kinds):
            groups = [(g, model.integer_var(ub=len(g))) for g in _by_corridor(alike).values()]
            self._closed += groups
            self.require([model.sum(n for _, n in groups) + self.open[kind] == len(alike)])
            self.require(n >= len(g) * self._freed_corridor[g[0].corridor] for g, n in groups)
            if same_kinds:
                self.require([self.open[kind] == counts[kind]])
        self._in_freed = model.sum(
            len(self._corridors[name]) * freed for name, freed in self._freed_corridor.items()
        )
        closing = max(len(boxes) - sum(counts) - demand.params.capacity.spare_boxes, 0)
        self.require([self.boxes == sum(counts), self._in_freed <= closing])
        for names in refused:
            closed = model.sum(n for group, n in self._closed if group[0].corridor in names)
            self.require([closed <= sum(len(self._corridors[name]) for name in names) - 1])

    def choose(self) -> tuple[str, ...] | None:
        """Find the boxes to close, or None.

        It frees the most corridors, then loses the fewest hours in own boxes, then frees the
        largest corridors. The other boxes come from the corridor that is nearest to being free.
        """
        total = self.model.sum
        self.minimise(total(1 - freed for freed in self._freed_corridor.values()))
        if not self.is_solved:
            return None
        self.minimise(-self._own_blocks(), whole=False)
        self.minimise(len(self.demand.hospital.boxes) - self._in_freed)
        needed = {
            corridor
            for boxes, count in zip(self.demand.supply.kinds, self.counts, strict=True)
            for corridor, here in _by_corridor(boxes).items()
            if len(boxes) - len(here) < count
        }
        order = sorted(self._corridors, key=lambda c: (c in needed, len(self._corridors[c])))
        self.minimise(total(order.index(group[0].corridor) * n for group, n in self._closed))
        closed = (group[len(group) - round(self.value_of(n)) :] for group, n in self._closed)
        return tuple(sorted(box.name for boxes in closed for box in boxes))

    def _own_blocks(self) -> Any:
        """Express the consultations that could be in their specialty's own boxes."""
        hospital, supply, terms = self.demand.hospital, self.demand.supply, []
        doctors = supply.rules.doctor_examples.values()
        for name, demand in demands(hospital).items():
            staff = [doctor for doctor in doctors if doctor.specialty == name]
            owned = [
                self.open[kind] if name in box.fixed_owners else self.owned.get((kind, name), 0)
                for kind, (box, *_) in enumerate(supply.kinds)
                if any(supply.rules.suits(doctor, box) for doctor in staff)
            ]
            filled = self.model.continuous_var_list(demand.consulting.peak, ub=1)
            self.require([self.model.sum(filled) <= self.model.sum(owned)] if filled else [])
            terms += [demand.consulting.above(earlier) * box for earlier, box in enumerate(filled)]
        return self.model.sum(terms)


def _may_have_layout(demand: BoxDemand, close: Collection[str]) -> bool:
    """Tell whether stage one may have a solution with room for the certain crowds."""
    params = demand.params
    if not demand.supply.minds_corridors:
        return True
    valuation = Valuation(without_boxes(demand.hospital, close), params)
    return not no_layout_has_room(valuation, certain_crowds(valuation, demand.setup), params)


def _by_corridor(boxes: Sequence[Box]) -> dict[str, list[Box]]:
    corridors = defaultdict(list)
    for box in boxes:
        corridors[box.corridor].append(box)
    return corridors
