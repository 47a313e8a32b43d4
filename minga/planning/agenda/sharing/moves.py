"""Adds or drops one further owner, and returns the true gain, or FORBIDDEN if a rule is broken.

The caller undoes what it does not want, a forbidden move too.
"""

from collections.abc import Iterable

from minga.domain import Box
from minga.planning.agenda.sharing.occupancy import MovableSeat, Occupancy
from minga.schedule import FORBIDDEN

TOLERANCE = 1e-9
"""A gain no larger is a rounding error."""


def add_owner(
    state: Occupancy, box: Box, specialty: str, candidates: Iterable[MovableSeat]
) -> float:
    """Give a box a further owner.

    Doctors whom the new owner shuts out leave, and the candidates move in where that pays.
    """
    gain = state.set_owners(box, (*state.owners[box.name], specialty))
    for seat in state.seats_in_corridor(box):
        if not state.permits(seat, seat.box):
            gain += _find_another_box(state, seat, seat.box)
    for seat in candidates:
        if state.permits(seat, box) and state.seat_value(seat, box) > state.seat_value(seat):
            mark = state.mark()
            if (more := _move_in(state, seat, box)) > TOLERANCE:
                gain += more
            else:
                state.undo_to(mark)
    return gain


def drop_owner(state: Occupancy, box: Box, specialty: str) -> float:
    """Take a further owner from a box, unless a rule needs it there. Nobody moves."""
    gain = state.set_owners(
        box, tuple(name for name in state.owners[box.name] if name != specialty)
    )
    own_corridors = set(state.own_corridors(specialty))
    partners = state.valuation.rules.required_neighbours[specialty]
    if any(own_corridors.isdisjoint(state.own_corridors(partner)) for partner in partners):
        return FORBIDDEN
    return gain if all(state.permits(v, v.box) for v in state.seats_in_corridor(box)) else FORBIDDEN


def _move_in(state: Occupancy, seat: MovableSeat, box: Box) -> float:
    displaced, vacated = state.in_the_way(seat, box), seat.box
    gain = state.move(seat, box)
    for other in sorted(displaced, key=lambda other: other.hold):
        gain += _find_another_box(state, other, vacated)
    return gain


def _find_another_box(state: Occupancy, seat: MovableSeat, near: Box) -> float:
    """Move a seat to the best free box in its corridor, in `near`'s, or in its specialty's."""
    names = dict.fromkeys(
        [seat.box.corridor, near.corridor, *state.own_corridors(seat.doctor.specialty)]
    )
    free = [
        box
        for name in names
        for box in state.valuation.corridors[name]
        if not state.in_the_way(seat, box) and state.permits(seat, box)
    ]
    best = max(free, key=lambda box: state.seat_value(seat, box), default=None)
    return FORBIDDEN if best is None else state.move(seat, best)
