"""Improves the counts per corridor by simulated annealing, in which corridors swap boxes evenly."""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache

from minga.corridors.corridor_data import Corridor, CorridorCounts
from minga.corridors.faults import corridor_faults, present_in, unmet_pairs
from minga.rules import Valuation

Owned = tuple[tuple[str, int], ...]


class LayoutAnnealing:
    """Raises the layout's value less `cost`. Keeping a rule outweighs any loss of value."""

    def __init__(
        self,
        valuation: Valuation,
        corridors: list[Corridor],
        cost: Callable[[Corridor, Mapping[str, int]], float],
        seed: int,
    ) -> None:
        self._valuation, self._corridors, self._cost = valuation, corridors, cost
        self._random = random.Random(seed)
        self._penalty = 1 + 4 * valuation.values.same_owner * max(c.size for c in corridors) ** 2
        self._score = cache(self._corridor_score)
        self._owned: dict[Corridor, Counter[str]] = {}
        self._own_corridors: dict[str, set[str]] = {}

    def run(self, corridor_counts: CorridorCounts, steps: int) -> CorridorCounts:
        """Try `steps` exchanges, and return the best counts met: never worse than the first."""
        self._owned = {corridor: Counter() for corridor in self._corridors}
        self._own_corridors = {name: set() for name in self._valuation.specialties}
        self._apply(
            {corridor: Counter(corridor_counts[corridor.name]) for corridor in self._corridors}
        )
        score, best, best_owned = 0.0, 0.0, dict(self._owned)
        for step in range(steps if len(self._corridors) > 1 else 0):
            if not (move := self._propose()):
                continue
            before = {corridor: self._owned[corridor] for corridor in move}
            moved = [name for owned in before.values() for name in owned]
            change = -self._local_score(move, moved)
            self._apply(move)
            change += self._local_score(move, moved)
            temperature = (self._valuation.values.own_corridor + 1e-9) * 2 * (1.01 - step / steps)
            if change >= 0 or self._random.random() < math.exp(change / temperature):
                score += change
                if score > best + 1e-6:
                    best, best_owned = score, dict(self._owned)
            else:
                self._apply(before)
        return {
            corridor.name: dict(sorted(owned.items())) for corridor, owned in best_owned.items()
        }

    def _apply(self, move: Mapping[Corridor, Counter[str]]) -> None:
        for corridor, owned in move.items():
            for name in self._owned[corridor]:
                self._own_corridors[name].discard(corridor.name)
            for name in present_in(corridor, owned):
                self._own_corridors[name].add(corridor.name)
            self._owned[corridor] = owned

    def _local_score(self, corridors: Iterable[Corridor], specialties: list[str]) -> float:
        score = sum(self._score(c, tuple(sorted(self._owned[c].items()))) for c in corridors)
        return score - self._penalty * len(
            unmet_pairs(self._valuation, self._own_corridors, specialties)
        )

    def _corridor_score(self, corridor: Corridor, items: Owned) -> float:
        owned = dict(items)
        faults = corridor_faults(self._valuation, corridor, owned)
        return (
            self._valuation.corridor_value(owned)
            - self._cost(corridor, owned)
            - self._penalty * faults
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
        related = {k for name in sent for k in (name, *self._valuation.together_with[name])}
        near = set().union(*(self._own_corridors[name] for name in related)) - {source.name}
        if near and draw.random() < 0.7:
            target = draw.choice([c for c in self._corridors if c.name in near])
        elif (target := draw.choice(self._corridors)) is source:
            return {}
        returned = self._pick_boxes(target, sent.total(), related)
        if returned.total() < sent.total():
            return {}
        return {
            source: self._owned[source] - sent + returned,
            target: self._owned[target] - returned + sent,
        }

    def _teams(self, corridor: Corridor) -> list[Counter[str]]:
        """Group a corridor's movable boxes into teams of `together` partners, in random order."""
        movable = self._owned[corridor] - corridor.fixed
        names, teams = sorted(movable), []
        self._random.shuffle(names)
        for name in names:
            team = (name, *sorted(self._valuation.together_with[name]))
            if name in movable:
                teams.append(Counter({n: movable.pop(n) for n in team if n in movable}))
        return teams

    def _pick_boxes(self, corridor: Corridor, size: int, staying: set[str]) -> Counter[str]:
        """Pick `size` boxes to send back: whole teams as far as they fit, then parts of others."""
        picked, others = Counter[str](), list[str]()
        for team in self._teams(corridor):
            if staying.isdisjoint(team):
                if picked.total() + team.total() <= size:
                    picked += team
                else:
                    others += team.elements()
        return picked + Counter(others[: size - picked.total()])
