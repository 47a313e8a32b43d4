"""Stage one on counts per corridor [7.4], in Pyomo. Boxes that are alike are never told apart."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from minga.planning.corridors.corridor_data import Corridor, CorridorCounts
from minga.rules import Valuation
from minga.solvers import PyomoModel, is_set

Ranges = Mapping[str, tuple[int, int]]
"""The fewest and the most boxes for each specialty."""


class CorridorModel(PyomoModel):
    """A MIP that chooses how many boxes each specialty owns in each corridor.

    It has one binary for each number of boxes that a specialty may own in a corridor, which makes
    the value of the pairs of boxes [5.9] linear.

    The model covers the corridors and specialties that it is given, which may be part of the
    hospital. With `fill` off, boxes may stay without an owner. The `together` pairs in `met`
    already share a corridor elsewhere. A model that is not `valued` has plain integer counts, and
    is far smaller.
    """

    def __init__(
        self,
        valuation: Valuation,
        corridors: list[Corridor],
        ranges: Ranges,
        fill: bool = True,
        met: Collection[tuple[str, str]] = (),
        valued: bool = True,
    ) -> None:
        super().__init__()
        self.valuation, self.corridors, self.ranges = valuation, corridors, ranges
        self._fill, self._met = fill, met
        self._owns: dict[tuple[str, str], dict[int, Any]] = {}
        self._more: dict[tuple[str, str], Any] = {}
        for (specialty, (_, most)), corridor in product(ranges.items(), corridors):
            key, counts = (specialty, corridor.name), corridor.counts(specialty, most)
            self._owns[key] = {
                n: self.model.binaries.add() for n in counts[: None if valued else 1]
            }
            if not valued and len(counts) > 1:
                self._more[key] = self.model.integers.add()
                self.require(self._more[key] <= (len(counts) - 1) * self._owns[key][counts[0]])
        self._joins: dict[tuple[str, str], dict[int, Any]] = {}
        """By specialty and corridor: whether it fills a vacancy of each kind."""
        self.reserved_for: dict[str, list[dict[str, Any]]] = {}
        """By corridor and group of its reserved boxes: how many each specialty takes."""
        for corridor in corridors:
            self.further_owners(corridor)
            self.one_owner(corridor)
            self.only_for(corridor)
            self.pin(corridor)
        self.quota()
        self.together()
        self.apart()

    def count(self, specialty: str, corridor: Corridor) -> Any:
        """Express how many boxes a specialty has in a corridor, as their first owner."""
        key = specialty, corridor.name
        return sum(n * owns for n, owns in self._owns[key].items()) + self._more.get(key, 0)

    def total(self, specialty: str) -> Any:
        """Express how many boxes a specialty has in all, as their first owner."""
        return sum(self.count(specialty, corridor) for corridor in self.corridors)

    def present(self, specialty: str, corridor: Corridor) -> Any:
        """Express whether a specialty owns a box in a corridor [5.3, 5.4]."""
        if specialty in corridor.fixed_presence:
            return 1
        key = specialty, corridor.name
        return sum(self._owns.get(key, {}).values()) + sum(self._joins.get(key, {}).values())

    def further_owners(self, corridor: Corridor) -> None:
        """Let a specialty with no box of its own here be present by filling a vacancy."""
        for kind, (names, places) in enumerate(corridor.vacancies):
            joins = {name: self.model.binaries.add() for name in names if name in self.ranges}
            self.require(sum(joins.values()) <= len(places))
            for name, joining in joins.items():
                self._joins.setdefault((name, corridor.name), {})[kind] = joining
        for name in self.ranges:
            if (name, corridor.name) in self._joins:
                self.require(self.present(name, corridor) <= 1)

    def further_owner_cost(self) -> Any:
        """Express a small cost for each further owner, which comes to less than one in all."""
        joins = [joining for kinds in self._joins.values() for joining in kinds.values()]
        return sum(joins) / (len(joins) + 1) if joins else 0

    def one_owner(self, corridor: Corridor) -> None:
        """Give each box one first owner [5.2], keeping those that `equipment` and `owners` fix."""
        for specialty in self.ranges:
            chosen = sum(self._owns[specialty, corridor.name].values())
            self.require(chosen == 1 if corridor.fixed[specialty] else chosen <= 1)
        owned = sum(self.count(specialty, corridor) for specialty in self.ranges)
        others = sum(n for name, n in corridor.fixed.items() if name not in self.ranges)
        others += sum(
            len(boxes)
            for owners, boxes in corridor.reserved
            if self.ranges.keys().isdisjoint(owners)
        )
        self.require(owned == corridor.size if self._fill else owned <= corridor.size - others)

    def only_for(self, corridor: Corridor) -> None:
        """Give each reserved box to a specialty that may own it, within that one's count here."""
        if not self._fill:
            return
        groups = self.reserved_for[corridor.name] = []
        for owners, boxes in corridor.reserved:
            groups.append(
                {name: self.model.integers.add() for name in owners if name in self.ranges}
            )
            self.require(sum(groups[-1].values()) == len(boxes))
        for specialty in self.ranges:
            if taken := [takers[specialty] for takers in groups if specialty in takers]:
                free = self.count(specialty, corridor) - corridor.fixed[specialty]
                self.require(sum(taken) <= free)

    def pin(self, corridor: Corridor) -> None:
        """Give a box here to each specialty that stays in its corridors and has a pin here."""
        for specialty in corridor.required:
            if specialty in self.ranges:
                self.require(self.present(specialty, corridor) >= 1)

    def quota(self) -> None:
        """Keep each specialty's total of boxes within its range [5.1]."""
        for specialty, (fewest, most) in self.ranges.items():
            if fewest == most:
                self.require(self.total(specialty) == most)
            else:
                self.require(self.total(specialty) >= fewest)
                self.require(self.total(specialty) <= most)
                if fewest:  # Implied, but it keeps a fraction of a large count from passing for it.
                    self.require(sum(self.present(specialty, c) for c in self.corridors) >= 1)

    def together(self) -> None:
        """Give each pair that must meet a corridor in which both own boxes [5.6, 5.7]."""
        for pair in self._within(self.valuation.rules.must_meet):
            if pair in self._met:
                continue
            shared = [self.model.amounts.add() for _ in self.corridors]
            for corridor, both in zip(self.corridors, shared, strict=True):
                for specialty in pair:
                    self.require(both <= self.present(specialty, corridor))
            self.require(sum(shared) >= 1)

    def apart(self) -> None:
        """Keep each pair that must not meet from owning boxes in one corridor [5.5, 5.8]."""
        for first, second in self.valuation.rules.must_not_meet:
            if first in self.ranges or second in self.ranges:
                for corridor in self.corridors:
                    self.require(
                        self.present(first, corridor) + self.present(second, corridor) <= 1
                    )

    def value(self) -> Any:
        """Express the layout's value [5.11].

        It is every pair of boxes' base value, plus what the same or `together` owners add.
        """
        values = self.valuation.values
        base = sum(corridor.size**2 for corridor in self.corridors) if self._fill else 0
        same = sum(n * n * owns for counts in self._owns.values() for n, owns in counts.items())
        together = sum(
            self._product(pair, corridor)
            for pair in self._within(self.valuation.together)
            for corridor in self.corridors
        )
        return (
            values.other_owners * base
            + (values.same_owner - values.other_owners) * same
            + (values.together_owners - values.other_owners) * 2 * together
        )

    def _product(self, pair: tuple[str, str], corridor: Corridor) -> Any:
        """Express at most the product of two counts: the second, split by the first's value."""
        first, second = sorted(pair, key=lambda name: len(self._owns[name, corridor.name]))
        most = max(self._owns[second, corridor.name], default=0)
        parts = {}
        for count, owns in self._owns[first, corridor.name].items():
            parts[count] = self.model.amounts.add()
            self.require(parts[count] <= min(most, corridor.size - count) * owns)
        self.require(sum(parts.values()) <= self.count(second, corridor))
        return sum(count * part for count, part in parts.items())

    def _within(self, pairs: Collection[tuple[str, str]]) -> list[tuple[str, str]]:
        return [pair for pair in pairs if all(name in self.ranges for name in pair)]

    def start_from_counts(self, corridor_counts: CorridorCounts) -> None:
        """Begin the search of a `valued` model with these counts, and with no further owners."""
        owned = [
            (owns, int(count == corridor_counts[corridor].get(specialty, 0)))
            for (specialty, corridor), counts in self._owns.items()
            for count, owns in counts.items()
        ]
        joins = [(joining, 0) for kinds in self._joins.values() for joining in kinds.values()]
        self.start_from(owned + joins)

    def joined_corridors(self) -> list[Corridor]:
        """Return the corridors with the solution's further owners fixed, and no vacancies left."""
        return [self._joined(corridor) for corridor in self.corridors]

    def _joined(self, corridor: Corridor) -> Corridor:
        places = [iter(boxes) for _, boxes in corridor.vacancies]
        joined = tuple(
            (next(places[kind]), name)
            for name in self.ranges
            for kind, joining in self._joins.get((name, corridor.name), {}).items()
            if is_set(joining)
        )
        present = corridor.fixed_presence.union(name for _, name in joined)
        return replace(corridor, fixed_presence=present, vacancies=(), joined=joined)

    def corridor_counts(self) -> CorridorCounts:
        """Read the solution: in each corridor, how many boxes each specialty owns."""
        return {
            corridor.name: {
                specialty: count
                for specialty in self.ranges
                if (count := round(self.value_of(self.count(specialty, corridor))))
            }
            for corridor in self.corridors
        }
