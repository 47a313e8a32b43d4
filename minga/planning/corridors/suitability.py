"""Steers specialties to boxes that their doctors may use, where a rule lets them use only some."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from minga.domain import Box, Doctor
from minga.planning.corridors.corridor_data import Corridor
from minga.rules import Valuation
from minga.schedule import Floats, RuleTables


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
        self._rules, self._counts = valuation.rules, counts
        self._groups = _groups(valuation)

    def needs(self, corridors: Sequence[Corridor]) -> tuple[list[dict[str, Floats]], Floats]:
        """List each need's demand by specialty, and count the boxes that meet it in each corridor.

        Groups have one need if the same plain boxes suit them.
        """
        plain = {box.name for corridor in corridors for box in corridor.plain}
        alike: dict[frozenset[str], list[_Group]] = defaultdict(list)
        for group in self._groups:
            alike[group.boxes & plain].append(group)
        demands: list[dict[str, Floats]] = [{} for _ in alike]
        suitable = np.zeros((len(corridors), len(alike)))
        for need, groups in enumerate(alike.values()):
            for group in groups:
                name = group.example.specialty
                demands[need][name] = demands[need].get(name, 0) + group.demand
            boxes = frozenset().union(*(group.boxes for group in groups))
            suitable[:, need] = [sum(box.name in boxes for box in c.boxes) for c in corridors]
        return demands, suitable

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
                weight = blocks * (size + 1)
                if owners[place] == owner:
                    weight += 1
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
    hospital, rules, tables = valuation.hospital, valuation.rules, RuleTables(valuation)
    unowned = list({rules.box_kind(b): b for b in hospital.boxes if not b.fixed_owners}.values())
    ownable, suits = tables.among([*map(rules.allowed_owners, unowned)]), tables.suits(unowned)
    limited = np.flatnonzero((ownable & suits).any(axis=1) & (ownable & ~suits).any(axis=1))
    if not len(limited):
        return []
    members: dict[Hashable, list[Doctor]] = defaultdict(list)
    for doctor in hospital.doctors:
        members[rules.doctor_kind(doctor)].append(doctor)
    moments, suited = (
        sorted(_at_once(hospital.doctors, hospital.year)),
        tables.suits(hospital.boxes),
    )
    return [
        _Group(
            tables.doctors[row],
            frozenset(box.name for box in compress(hospital.boxes, suited[row])),
            np.array([working[moment] for moment in moments], dtype=float),
        )
        for row in limited
        for working in [_at_once(members[rules.doctor_kind(tables.doctors[row])], hospital.year)]
    ]


def _at_once(doctors: Sequence[Doctor], year: int | None) -> dict[tuple[int, int], float]:
    """Count the doctors at work, by day and block, each by their share of the dates."""
    working: dict[tuple[int, int], float] = defaultdict(int)
    for row in (row for doctor in doctors for row in doctor.workdays):
        for block in row.blocks:
            working[row.day, block] += row.recurrence.share(row.day, year)
    return working
