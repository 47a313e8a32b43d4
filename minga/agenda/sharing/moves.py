"""One further owner comes or goes. Each move gives its true gain, or FORBIDDEN if it breaks a rule.

The caller takes back what it does not want, a forbidden move too.
"""

from collections.abc import Iterable

from minga.agenda.problem import FORBIDDEN
from minga.agenda.sharing.occupancy import MovableSeat, Occupancy
from minga.domain import Box

NOTHING = 1e-9
"""A gain no larger is a rounding error."""


def add_owner(state: Occupancy, box: Box, specialty: str, hopefuls: Iterable[MovableSeat]) -> float:
    """Doctors whom the new owner shuts out leave, and the hopefuls move in where that pays."""
    gain = state.give(box, (*state.owners[box.name], specialty))
    for visit in state.around(box):
        if not state.permits(visit, visit.box):
            gain += _find_another_box(state, visit, visit.box)
    for visit in hopefuls:
        if state.permits(visit, box) and state.worth(visit, box) > state.worth(visit):
            mark = state.mark()
            if (more := _move_in(state, visit, box)) > NOTHING:
                gain += more
            else:
                state.take_back(mark)
    return gain


def drop_owner(state: Occupancy, box: Box, specialty: str) -> float:
    """Take a further owner from a box, unless a rule needs it there. Nobody moves."""
    gain = state.give(box, tuple(name for name in state.owners[box.name] if name != specialty))
    homes = set(state.homes(specialty))
    partners = state.valuation.rules.required_neighbours[specialty]
    if any(homes.isdisjoint(state.homes(partner)) for partner in partners):
        return FORBIDDEN
    return gain if all(state.permits(v, v.box) for v in state.around(box)) else FORBIDDEN


def _move_in(state: Occupancy, visit: MovableSeat, box: Box) -> float:
    displaced, vacated = state.in_the_way(visit, box), visit.box
    gain = state.move(visit, box)
    for other in sorted(displaced, key=lambda other: other.hold):
        gain += _find_another_box(state, other, vacated)
    return gain


def _find_another_box(state: Occupancy, visit: MovableSeat, near: Box) -> float:
    """The best free one in this corridor, in that of `near`, or in one of the specialty's."""
    names = dict.fromkeys([visit.box.corridor, near.corridor, *state.homes(visit.doctor.specialty)])
    free = [
        box
        for name in names
        for box in state.valuation.corridors[name]
        if not state.in_the_way(visit, box) and state.permits(visit, box)
    ]
    best = max(free, key=lambda box: state.worth(visit, box), default=None)
    return FORBIDDEN if best is None else state.move(visit, best)
