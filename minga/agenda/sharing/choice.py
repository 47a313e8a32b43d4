"""The further owners that raise an agenda's value most, chosen one at a time."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from minga.agenda.problem import FORBIDDEN
from minga.agenda.sharing.moves import NOTHING, add_owner, drop_owner
from minga.agenda.sharing.occupancy import MovableSeat, Occupancy
from minga.domain import Box, Draft, Hospital, Preassignment, Seat
from minga.params import Params
from minga.rules import Valuation

BOXES_A_TRIAL = 8
"""A specialty's true gain is measured in this many boxes at a time, the most promising first."""
DISPLACING = 0.3
"""The share of a doctor's gain that is expected to remain where others must make way."""


def choose_further_owners(
    hospital: Hospital, layout: Preassignment, agenda: Sequence[Seat], params: Params
) -> tuple[Preassignment, tuple[Seat, ...]]:
    """Add to the present further owners, or choose them afresh if that gains more.

    The plan that comes back keeps every rule, and is worth no less.
    """
    valuation, plans = Valuation(hospital, params), []
    for least in (-NOTHING, FORBIDDEN):
        state = Occupancy(valuation, layout, agenda, params.rules.setup_blocks)
        chosen = _chosen(state)
        _drop_owners(state, least)
        _Picker(state).run()
        _drop_owners(state, -NOTHING)
        plans.append(state.plan())
        if not chosen:
            break
    return max(plans, key=lambda plan: valuation.agenda_value(*plan))


def without_idle_owners(hospital: Hospital, draft: Draft, params: Params) -> Draft:
    """Drop the further owners that gain nothing, and that no rule needs."""
    valuation, layout = Valuation(hospital, params), draft.preassignment
    state = Occupancy(valuation, layout, draft.agenda, params.rules.setup_blocks)
    _drop_owners(state, -NOTHING)
    fewer, _ = state.plan()
    return draft if fewer == layout else replace(draft, preassignment=fewer, proven_bound=None)


def _chosen(state: Occupancy) -> list[tuple[Box, str]]:
    return [
        (box, name)
        for box in state.valuation.hospital.boxes
        for name in state.owners[box.name][1:]
        if name not in box.fixed_owners
    ]


def _drop_owners(state: Occupancy, least: float) -> None:
    """Drop each chosen owner whose going gains more than `least`."""
    for box, name in _chosen(state):
        mark = state.mark()
        if drop_owner(state, box, name) <= least:
            state.take_back(mark)


class _Picker:
    """Specialties queue by the gain of their best box, which is measured again on their turn."""

    def __init__(self, state: Occupancy) -> None:
        self._state, self._valuation = state, state.valuation
        hospital, values = state.valuation.hospital, state.valuation.values
        self._top = values.own_box + values.own_corridor
        self._short: list[MovableSeat] = []
        """The visits that were worth less than they could be when the queue was formed."""
        self._open: dict[str, list[Box]] = defaultdict(list)
        for box in hospital.boxes:
            for name in state.valuation.rules.possible_further_owners(box):
                self._open[name].append(box)

    def run(self) -> None:
        """Each owner changes what the others could gain, so go on until a whole queue adds none."""
        while self._serve_queue():
            pass

    def _serve_queue(self) -> bool:
        self._short = [v for v in self._state.visits.values() if self._shortfall(v) > NOTHING]
        queue = sorted((-self._best_box(name)[0], name) for name in self._open)
        added = False
        while queue and -queue[0][0] > NOTHING:
            _, name = heapq.heappop(queue)
            gain, box = self._best_box(name)
            if box is None:
                continue
            if not queue or gain >= -queue[0][0]:
                add_owner(self._state, box, name, self._hopefuls(name))
                added = True
            heapq.heappush(queue, (-gain, name))
        return added

    def _shortfall(self, visit: MovableSeat) -> float:
        return visit.size * self._top - self._state.worth(visit)

    def _hopefuls(self, specialty: str) -> list[MovableSeat]:
        """Who would be better off in a box of this specialty, those with most to gain first."""
        visits = [
            visit
            for visit in self._short
            if visit.doctor.specialty == specialty or self._valuation.likes(visit.doctor, specialty)
        ]
        visits = [visit for visit in visits if self._hope(visit, specialty) > NOTHING]
        return sorted(visits, key=lambda visit: -self._hope(visit, specialty))

    def _hope(self, visit: MovableSeat, specialty: str) -> float:
        points = self._valuation.box_points(visit.doctor, (specialty,))
        return self._shortfall(visit) - visit.size * (self._valuation.values.own_box - points)

    def _best_box(self, specialty: str) -> tuple[float, Box | None]:
        state, hopefuls = self._state, self._hopefuls(specialty)
        if not hopefuls:
            return 0, None
        hopes = [(visit, self._hope(visit, specialty)) for visit in hopefuls]
        boxes = [box for box in self._open[specialty] if self._may_join(specialty, box)]
        boxes.sort(key=lambda box: -self._promise(box, specialty, hopes))
        best: tuple[float, Box | None] = 0, None
        for box in boxes[:BOXES_A_TRIAL]:
            mark = state.mark()
            gain = add_owner(state, box, specialty, hopefuls)
            state.take_back(mark)
            if gain > best[0] + NOTHING:
                best = gain, box
        return best

    def _may_join(self, specialty: str, box: Box) -> bool:
        owners, present = self._state.owners[box.name], self._state.ownership.in_corridor
        return (
            len(owners) < box.max_owners
            and specialty not in owners
            and present[box.corridor].isdisjoint(self._valuation.rules.barred_neighbours[specialty])
        )

    def _promise(self, box: Box, specialty: str, hopes: list[tuple[MovableSeat, float]]) -> float:
        """A quick guess at the gain, to choose the boxes that are worth a trial."""
        present = self._state.ownership.in_corridor[box.corridor]
        promise, taken = 0.0, [0] * self._valuation.hospital.week.length
        for visit, hope in hopes:
            own, bonus = visit.doctor.specialty, visit.size * self._valuation.values.own_corridor
            if not self._valuation.rules.suits(visit.doctor, box):
                continue
            gain = hope if own == specialty or own in present else max(hope - bonus, 0)
            if not taken[visit.day] & visit.hold and not self._state.in_the_way(visit, box):
                taken[visit.day] |= visit.hold
                promise += gain
            elif own == specialty and own not in present and visit.box.corridor == box.corridor:
                promise += bonus
            else:
                promise += DISPLACING * gain / len(hopes)
        return promise
