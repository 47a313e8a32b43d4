"""Steers specialties to boxes that their doctors may use, where a rule lets them use only some."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from minga.agenda import Floats
from minga.corridors.corridor_data import Corridor
from minga.domain import Box, Doctor
from minga.rules import Valuation


@dataclass(frozen=True)
class _Group:
    """Doctors of one kind, whom only some of the boxes open to their specialty suit."""

    example: Doctor
    boxes: frozenset[str]
    """The boxes that suit them."""
    demand: Floats
    """For each block in which any of the hospital's doctors works: how many of these do."""


class Suitability:
    """Estimates what the agenda loses where a specialty's boxes do not suit its own doctors.

    Stage one's value does not see this. Where every specialty's doctors may use every box that it
    may own, there is nothing to estimate, and layouts stay as they are.
    """

    def __init__(self, valuation: Valuation, counts: Mapping[str, int]) -> None:
        self._rules, self._values, self._counts = valuation.rules, valuation.values, counts
        self._groups = _groups(valuation)

    def cost(self, corridor: Corridor, owned: Mapping[str, int]) -> float:
        """Estimate the value lost for want of suitable boxes, if a corridor is owned like this."""
        wanting: dict[frozenset[str], Floats] = {}
        for group in self._groups:
            if count := owned.get(name := group.example.specialty):
                here = group.boxes.intersection(box.name for box in corridor.boxes)
                demand = np.minimum(group.demand * count / self._counts[name], count)
                wanting[here] = wanting.get(here, 0) + demand
        blocks = sum(np.maximum(demand - len(here), 0).sum() for here, demand in wanting.items())
        values = self._values
        return float(blocks) * (values.own_box + values.own_corridor - values.other_box)

    def arrange(self, boxes: Sequence[Box], owners: list[str]) -> list[str]:
        """Reorder the owners of these boxes so that the most hours fall in suitable ones.

        As many as can keep their place.
        """
        if not self._groups or len(set(owners)) < 2:
            return owners
        import networkx  # Slow to import.

        graph, earlier, size = networkx.Graph(), Counter[str](), len(boxes)
        offset = 1 + round(sum(group.demand.sum() for group in self._groups))
        for turn, owner in enumerate(owners):
            for place, box in enumerate(boxes):
                blocks = offset + round(self._gain(box, owner, earlier[owner], owners.count(owner)))
                weight = blocks * (size + 1) + (owners[place] == owner)
                graph.add_edge(place, size + turn, weight=weight)
            earlier[owner] += 1
        pairs = sorted(map(sorted, networkx.max_weight_matching(graph, maxcardinality=True)))
        return [owners[turn - size] for _, turn in pairs]

    def _gain(self, box: Box, owner: str, earlier: int, count: int) -> float:
        """Count the blocks that a box serves as an owner's next, less those that it shuts out."""
        gain = 0.0
        for group in self._groups:
            if box.name not in group.boxes:
                continue
            if group.example.specialty == owner:
                demand = group.demand * count / self._counts[owner]
                gain += float(np.clip(demand - earlier, 0, 1).sum())
            elif not self._rules.admits(owner, group.example):
                gain -= float(group.demand.sum()) / len(group.boxes)
        return gain


def _groups(valuation: Valuation) -> list[_Group]:
    hospital, rules = valuation.hospital, valuation.rules
    unowned = {rules.box_kind(box): box for box in hospital.boxes if not box.fixed_owners}.values()
    members: dict[Hashable, list[Doctor]] = {}
    for kind, doctor in rules.doctor_examples.items():
        ownable = (box for box in unowned if doctor.specialty in rules.allowed_owners(box))
        if len({rules.suits(doctor, box) for box in ownable}) > 1:
            members[kind] = [d for d in hospital.doctors if rules.doctor_kind(d) == kind]
    moments = sorted(_at_once(hospital.doctors, hospital.year)) if members else []
    return [
        _Group(
            doctors[0],
            frozenset(box.name for box in hospital.boxes if rules.suits(doctors[0], box)),
            np.array([working[moment] for moment in moments], dtype=float),
        )
        for doctors in members.values()
        for working in [_at_once(doctors, hospital.year)]
    ]


def _at_once(doctors: Sequence[Doctor], year: int | None) -> dict[tuple[int, int], float]:
    """Count the doctors at work, by day and block, each by their share of the dates."""
    working: dict[tuple[int, int], float] = defaultdict(int)
    for row in (row for doctor in doctors for row in doctor.workdays):
        for block in row.blocks:
            working[row.day, block] += row.recurrence.share(row.day, year)
    return working
