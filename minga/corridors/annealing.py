"""Simulated annealing over fillings: corridors exchange equal numbers of boxes' owners."""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache

from minga.corridors.corridor_data import Corridor, CorridorCounts
from minga.corridors.faults import corridor_faults, parted_pairs, present_in
from minga.rules import Valuation

Owned = tuple[tuple[str, int], ...]


class LayoutAnnealing:
    """Raises the pre-assignment's value less `cost`. No loss is too great for mending a rule."""

    def __init__(
        self,
        valuation: Valuation,
        corridors: list[Corridor],
        cost: Callable[[Corridor, Mapping[str, int]], float],
        seed: int,
    ) -> None:
        self._valuation, self._corridors, self._cost = valuation, corridors, cost
        self._random = random.Random(seed)
        self._fine = 1 + 4 * valuation.values.same_owner * max(c.size for c in corridors) ** 2
        self._merit = cache(self._corridor_merit)
        self._owned: dict[Corridor, Counter[str]] = {}
        self._homes: dict[str, set[str]] = {}

    def run(self, corridor_counts: CorridorCounts, attempts: int) -> CorridorCounts:
        """The best filling met, which is never worse than the first."""
        self._owned = {corridor: Counter() for corridor in self._corridors}
        self._homes = {name: set() for name in self._valuation.specialties}
        self._take(
            {corridor: Counter(corridor_counts[corridor.name]) for corridor in self._corridors}
        )
        merit, best, best_owned = 0.0, 0.0, dict(self._owned)
        for attempt in range(attempts if len(self._corridors) > 1 else 0):
            if not (move := self._propose()):
                continue
            before = {corridor: self._owned[corridor] for corridor in move}
            moved = [name for owned in before.values() for name in owned]
            change = -self._local_merit(move, moved)
            self._take(move)
            change += self._local_merit(move, moved)
            heat = (self._valuation.values.own_corridor + 1e-9) * 2 * (1.01 - attempt / attempts)
            if change >= 0 or self._random.random() < math.exp(change / heat):
                merit += change
                if merit > best + 1e-6:
                    best, best_owned = merit, dict(self._owned)
            else:
                self._take(before)
        return {
            corridor.name: dict(sorted(owned.items())) for corridor, owned in best_owned.items()
        }

    def _take(self, move: Mapping[Corridor, Counter[str]]) -> None:
        for corridor, owned in move.items():
            for name in self._owned[corridor]:
                self._homes[name].discard(corridor.name)
            for name in present_in(corridor, owned):
                self._homes[name].add(corridor.name)
            self._owned[corridor] = owned

    def _local_merit(self, corridors: Iterable[Corridor], specialties: list[str]) -> float:
        merit = sum(self._merit(c, tuple(sorted(self._owned[c].items()))) for c in corridors)
        return merit - self._fine * len(parted_pairs(self._valuation, self._homes, specialties))

    def _corridor_merit(self, corridor: Corridor, items: Owned) -> float:
        owned = dict(items)
        faults = corridor_faults(self._valuation, corridor, owned)
        return (
            self._valuation.corridor_value(owned)
            - self._cost(corridor, owned)
            - self._fine * faults
        )

    def _propose(self) -> dict[Corridor, Counter[str]]:
        """Send a specialty or two to another corridor, often to rejoin its own or its partners."""
        draw = self._random
        source = draw.choice(self._corridors)
        teams = self._teams(source)
        if not teams:
            return {}
        sent = sum(teams[: draw.choice((1, 1, 2))], Counter[str]())
        if draw.random() < 0.2:
            name = draw.choice(list(sent))
            sent = Counter({name: draw.randint(1, sent[name])})
        kin = {k for name in sent for k in (name, *self._valuation.together_with[name])}
        near = set().union(*(self._homes[name] for name in kin)) - {source.name}
        if near and draw.random() < 0.7:
            target = draw.choice([c for c in self._corridors if c.name in near])
        elif (target := draw.choice(self._corridors)) is source:
            return {}
        returned = self._bundle(target, sent.total(), kin)
        if returned.total() < sent.total():
            return {}
        return {
            source: self._owned[source] - sent + returned,
            target: self._owned[target] - returned + sent,
        }

    def _teams(self, corridor: Corridor) -> list[Counter[str]]:
        """The corridor's movable boxes in a random order, with partners kept side by side."""
        movable = self._owned[corridor] - corridor.fixed
        names, teams = sorted(movable), []
        self._random.shuffle(names)
        for name in names:
            team = (name, *sorted(self._valuation.together_with[name]))
            if name in movable:
                teams.append(Counter({n: movable.pop(n) for n in team if n in movable}))
        return teams

    def _bundle(self, corridor: Corridor, size: int, staying: set[str]) -> Counter[str]:
        """Whole teams as far as they fit the size, and then parts of the others."""
        bundle, others = Counter[str](), list[str]()
        for team in self._teams(corridor):
            if staying.isdisjoint(team):
                if bundle.total() + team.total() <= size:
                    bundle += team
                else:
                    others += team.elements()
        return bundle + Counter(others[: size - bundle.total()])
