"""The further owners that raise an agenda's value most, chosen one at a time."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from minga.domain import Box, Draft, Hospital, Preassignment, Seat
from minga.params import Params
from minga.planning.agenda.sharing.moves import TOLERANCE, add_owner, drop_owner
from minga.planning.agenda.sharing.occupancy import MovableSeat, Occupancy
from minga.rules import Valuation
from minga.schedule import FORBIDDEN

BOXES_PER_TRIAL = 8
"""A specialty's true gain is measured in this many boxes at a time, the most promising first."""
GAIN_IF_DISPLACING = 0.3
"""The share of a doctor's gain that is expected to remain where others must make way."""


def choose_further_owners(
    hospital: Hospital, layout: Preassignment, agenda: Sequence[Seat], params: Params
) -> tuple[Preassignment, tuple[Seat, ...]]:
    """Add to the present further owners, or choose them afresh if that gains more.

    The plan that comes back keeps every rule, and is worth no less.
    """
    valuation, plans = Valuation(hospital, params), []
    for least in (-TOLERANCE, FORBIDDEN):
        state = Occupancy(valuation, layout, agenda, params.rules.setup_blocks)
        chosen = _chosen_owners(state)
        _drop_owners(state, least)
        _GreedyOwners(state).run()
        _drop_owners(state, -TOLERANCE)
        plans.append(state.plan())
        if not chosen:
            break
    return max(plans, key=lambda plan: valuation.agenda_value(*plan))


def without_idle_owners(hospital: Hospital, draft: Draft, params: Params) -> Draft:
    """Drop the further owners that gain nothing, and that no rule needs."""
    valuation, layout = Valuation(hospital, params), draft.preassignment
    state = Occupancy(valuation, layout, draft.agenda, params.rules.setup_blocks)
    _drop_owners(state, -TOLERANCE)
    fewer, _ = state.plan()
    return draft if fewer == layout else replace(draft, preassignment=fewer, proven_bound=None)


def _chosen_owners(state: Occupancy) -> list[tuple[Box, str]]:
    return [
        (box, name)
        for box in state.valuation.hospital.boxes
        for name in state.owners[box.name][1:]
        if name not in box.fixed_owners
    ]


def _drop_owners(state: Occupancy, least: float) -> None:
    """Drop each chosen owner whose going gains more than `least`."""
    for box, name in _chosen_owners(state):
        mark = state.mark()
        if drop_owner(state, box, name) <= least:
            state.undo_to(mark)


class _GreedyOwners:
    """Adds further owners one at a time, the one that gains most first.

    Specialties queue by the gain of their best box, which is measured again on their turn.
    """

    def __init__(self, state: Occupancy) -> None:
        self._state, self._valuation = state, state.valuation
        hospital, values = state.valuation.hospital, state.valuation.values
        self._top = values.own_box + values.own_corridor
        self._below_best: list[MovableSeat] = []
        """The seats that were worth less than they could be when the queue was formed."""
        self._open: dict[str, list[Box]] = defaultdict(list)
        for box in hospital.boxes:
            for name in state.valuation.rules.possible_further_owners(box):
                self._open[name].append(box)

    def run(self) -> None:
        """Add owners until a whole pass adds none, since each changes what the others gain."""
        while self._serve_queue():
            pass

    def _serve_queue(self) -> bool:
        self._below_best = [v for v in self._state.seats.values() if self._shortfall(v) > TOLERANCE]
        queue = sorted((-self._best_box(name)[0], name) for name in self._open)
        added = False
        while queue and -queue[0][0] > TOLERANCE:
            _, name = heapq.heappop(queue)
            gain, box = self._best_box(name)
            if box is None:
                continue
            if not queue or gain >= -queue[0][0]:
                add_owner(self._state, box, name, self._candidates(name))
                added = True
            heapq.heappush(queue, (-gain, name))
        return added

    def _shortfall(self, seat: MovableSeat) -> float:
        return seat.size * self._top - self._state.seat_value(seat)

    def _candidates(self, specialty: str) -> list[MovableSeat]:
        """List the seats that would gain in a box of this specialty, the greatest gain first."""
        seats = [
            seat
            for seat in self._below_best
            if seat.doctor.specialty == specialty or self._valuation.likes(seat.doctor, specialty)
        ]
        seats = [seat for seat in seats if self._possible_gain(seat, specialty) > TOLERANCE]
        return sorted(seats, key=lambda seat: -self._possible_gain(seat, specialty))

    def _possible_gain(self, seat: MovableSeat, specialty: str) -> float:
        points = self._valuation.box_points(seat.doctor, (specialty,))
        return self._shortfall(seat) - seat.size * (self._valuation.values.own_box - points)

    def _best_box(self, specialty: str) -> tuple[float, Box | None]:
        state, candidates = self._state, self._candidates(specialty)
        if not candidates:
            return 0, None
        possible_gains = [(seat, self._possible_gain(seat, specialty)) for seat in candidates]
        boxes = [box for box in self._open[specialty] if self._may_join(specialty, box)]
        boxes.sort(key=lambda box: -self._estimate_gain(box, specialty, possible_gains))
        best: tuple[float, Box | None] = 0, None
        for box in boxes[:BOXES_PER_TRIAL]:
            mark = state.mark()
            gain = add_owner(state, box, specialty, candidates)
            state.undo_to(mark)
            if gain > best[0] + TOLERANCE:
                best = gain, box
        return best

    def _may_join(self, specialty: str, box: Box) -> bool:
        owners, present = self._state.owners[box.name], self._state.ownership.in_corridor
        return (
            len(owners) < box.max_owners
            and specialty not in owners
            and present[box.corridor].isdisjoint(self._valuation.rules.barred_neighbours[specialty])
        )

    def _estimate_gain(
        self, box: Box, specialty: str, possible_gains: list[tuple[MovableSeat, float]]
    ) -> float:
        """Guess quickly at a new owner's gain, to choose the boxes that are worth a trial."""
        present = self._state.ownership.in_corridor[box.corridor]
        estimate, taken = 0.0, [0] * self._valuation.hospital.week.length
        for seat, possible in possible_gains:
            own, bonus = seat.doctor.specialty, seat.size * self._valuation.values.own_corridor
            if not self._valuation.rules.suits(seat.doctor, box):
                continue
            gain = possible if own == specialty or own in present else max(possible - bonus, 0)
            if not taken[seat.day] & seat.hold and not self._state.in_the_way(seat, box):
                taken[seat.day] |= seat.hold
                estimate += gain
            elif own == specialty and own not in present and seat.box.corridor == box.corridor:
                estimate += bonus
            else:
                estimate += GAIN_IF_DISPLACING * gain / len(possible_gains)
        return estimate
