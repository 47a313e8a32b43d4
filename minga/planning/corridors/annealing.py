"""Improves the counts per corridor by simulated annealing, in which corridors swap boxes evenly."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from minga.planning.corridors import exchanges
from minga.planning.corridors.assign_boxes import match_reserved
from minga.planning.corridors.corridor_data import Corridor, CorridorCounts
from minga.planning.corridors.exchanges import NEEDS, PARTNER, SAME, CorridorTables, MixCost
from minga.planning.corridors.faults import keeps_rules
from minga.rules import Valuation
from minga.schedule import Ints
from minga.solvers import out_of_time, stop_flag, worker_threads

ROUNDS = 4
"""How often a campus is halved anew."""


class LayoutAnnealing:
    """Raises a layout's value, less what a `MixCost` says that it costs the agenda.

    Keeping a rule outweighs any loss of value. Several threads may run it at once.
    """

    def __init__(self, valuation: Valuation, corridors: list[Corridor]) -> None:
        self._valuation, self._corridors = valuation, corridors
        self._names = list(valuation.specialties)
        self._number = {name: number for number, name in enumerate(self._names)}
        self._largest = max(corridor.size for corridor in corridors)
        self._building = self._tabulate()

    def run(
        self,
        start: CorridorCounts,
        steps: int,
        temperature: float,
        seed: Sequence[int],
        estimate: MixCost | None = None,
        among: Sequence[int] | None = None,
    ) -> CorridorCounts:
        """Try `steps` exchanges for each corridor, and return the best counts met.

        They are never worse than the first. The temperature falls evenly to nothing. `among` lists
        the places of the corridors that may change, which by default are all.
        """
        places = np.array(range(len(self._corridors)) if among is None else among, np.int64)
        start = _with_fixed_owners(self._corridors, start)
        filled = all(
            (Counter(start[c.name]) - c.fixed).total() == c.size - c.fixed.total()
            for c in self._corridors
        )
        if len(places) < 2 or not filled:
            return start
        estimate, boxes = estimate or self._no_loss(), self._building.boxes
        owner = self._owners(start)
        best = owner.copy()
        exchanges.anneal(
            self._building,
            estimate,
            owner,
            *self._presence(start),
            places,
            steps * len(places),
            float(temperature),
            np.random.default_rng(seed),
            best,
            np.zeros(len(boxes)),
            np.zeros((4, 3 * self._largest), np.int64),
            np.zeros(estimate.load.shape[1:]),
            stop_flag(),
        )
        out_of_time()
        owners = [self._names[number] for number in best]
        found = {
            corridor.name: dict(sorted(Counter(owners[first:end]).items()))
            for corridor, (first, *_, end) in zip(self._corridors, boxes, strict=True)
        }
        valid = keeps_rules(self._valuation, self._corridors, found)
        return found if valid or not keeps_rules(self._valuation, self._corridors, start) else start

    def run_in_halves(
        self, start: CorridorCounts, steps: int, temperature: float, seed: int, estimate: MixCost
    ) -> CorridorCounts:
        """Anneal two halves of the corridors side by side, in rounds that halve them anew.

        Each half gets `steps` exchanges for each corridor in all. Where the halves together
        break a rule, each having left a meeting to the other, only the first one counts.
        """
        best, random = start, np.random.default_rng(seed)
        with worker_threads(2) as cores:
            for turn in range(ROUNDS):
                places = random.permutation(len(self._corridors)).tolist()
                halves, heat = (places[::2], places[1::2]), temperature * (1 - turn / ROUNDS)
                runs = [
                    cores.submit(
                        self.run, best, steps // ROUNDS, heat, (seed, turn, n), estimate, half
                    )
                    for n, half in enumerate(halves)
                ]
                first, second = (run.result() for run in runs)
                names = [self._corridors[place].name for place in halves[1]]
                both = first | {name: second[name] for name in names}
                best = both if keeps_rules(self._valuation, self._corridors, both) else first
        return best

    def _tabulate(self) -> CorridorTables:
        """Write down what the rules and the valuation say of these corridors and specialties."""
        valuation, number, corridors = self._valuation, self._number, self._corridors
        rules, values, names = valuation.rules, valuation.values, len(number)
        week, largest = valuation.hospital.week, self._largest
        box_week = week.length * week.end * (values.own_box + values.own_corridor)
        penalty = 1.0 + 4 * largest * (values.same_owner * largest + box_week)

        kinds, kind, boxes = {tuple(number): 0}, list[int](), []
        presence_value = np.zeros((names, len(corridors)))
        for place, corridor in enumerate(corridors):
            first = len(kind)
            for owners, reserved in corridor.reserved:
                kind += [kinds.setdefault(owners, len(kinds))] * len(reserved)
            plain = len(kind)
            kind += [0] * (first + corridor.size - plain)
            boxes.append((first, plain, plain + len(corridor.plain), len(kind)))
            kept_out = (rules.barred_neighbours[name] for name in corridor.fixed_presence)
            for name in corridor.barred.union(*kept_out) - corridor.fixed_presence:
                presence_value[number[name], place] -= penalty
            for name in set(corridor.required) - corridor.fixed_presence:
                presence_value[number[name], place] += penalty
        may_own = np.zeros((len(kinds), names), np.int64)
        for row, owners in enumerate(kinds):
            may_own[row, [number[name] for name in owners]] = 1

        pair_value = np.full((names, names), float(values.other_owners))
        closeness = np.zeros((names, names), np.int64)
        widest = max(len(rules.required_neighbours[name]) for name in number)
        must_meet = np.full((names, widest + 1), -1, np.int64)
        for name, row in number.items():
            required = sorted(rules.required_neighbours[name])
            must_meet[row, : len(required)] = [number[other] for other in required]
            for other in (name, *required, *valuation.together_with[name]):
                pair_value[row, number[other]] = valuation.pair_points(name, other)
                closeness[row, number[other]] = SAME if other == name else PARTNER
            pair_value[row, [number[other] for other in rules.barred_neighbours[name]]] = -penalty
        return CorridorTables(
            np.array(boxes, np.int64),
            np.array(kind, np.int64),
            may_own,
            presence_value,
            pair_value,
            closeness,
            must_meet,
            float(penalty),
        )

    def _no_loss(self) -> MixCost:
        names, load = len(self._names), np.zeros((self._largest + 1, NEEDS, 0))
        liking, suitable = np.zeros((names, names)), np.zeros((len(self._corridors), 0))
        return MixCost(np.zeros(names, np.int64), load, liking, suitable, 0.0, 0.0)

    def _owners(self, corridor_counts: CorridorCounts) -> Ints:
        """Give each box an owner, the reserved ones a permitted one if they all can have one."""
        owners: list[str] = []
        for corridor in self._corridors:
            counts = corridor_counts[corridor.name]
            matched = match_reserved(corridor, counts, {})
            reserved = [matched[b.name] for _, some in corridor.reserved for b in some if matched]
            rest = Counter(counts) - corridor.fixed - Counter(reserved)
            owners += [*reserved, *rest.elements(), *corridor.fixed.elements()]
        return np.array([self._number[name] for name in owners], np.int64)

    def _presence(self, corridor_counts: CorridorCounts) -> tuple[Ints, Ints]:
        """Tabulate who is in each corridor, and in how many each pair that must meet does."""
        number = self._number
        presence = np.zeros((len(number), len(self._corridors)), np.int64)
        for place, corridor in enumerate(self._corridors):
            for name, count in corridor_counts[corridor.name].items():
                presence[number[name], place] = count
            presence[[number[name] for name in corridor.fixed_presence], place] += 1
        meetings = np.zeros((len(number), len(number)), np.int64)
        for pair in self._valuation.rules.must_meet:
            first, second = (number[name] for name in pair)
            shared = np.count_nonzero(presence[first] * presence[second])
            meetings[first, second] = meetings[second, first] = shared
        return presence, meetings


def _with_fixed_owners(corridors: list[Corridor], start: CorridorCounts) -> CorridorCounts:
    """Bring each fixed owner that a corridor lacks from another, since no exchange moves those."""
    owned = {corridor: Counter(start[corridor.name]) for corridor in corridors}
    for corridor, here in owned.items():
        spare = (here - corridor.fixed).elements()
        for name, other in zip((corridor.fixed - here).elements(), spare, strict=False):
            if donor := next((owned[c] for c in corridors if owned[c][name] > c.fixed[name]), None):
                here.update({name: 1, other: -1})
                donor.update({name: -1, other: 1})
    return {corridor.name: dict(sorted((+here).items())) for corridor, here in owned.items()}
