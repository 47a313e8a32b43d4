"""The plan's value [4.23] and its matches [6.1.3], worked out from its files alone."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from math import fsum

from minga.domain import Doctor, Value
from minga.params import Values
from minga.verifier.written_plan import WrittenPlan, WrittenSeat

MATCHES = ("specialty", "corridor", "floor", "outlier")


def plan_value(plan: WrittenPlan, values: Values) -> Value:
    """Add up the value of the layout and of the agenda.

    `fsum` makes the result the same in any order of rows.
    """
    layout = fsum(_pair_values(plan, values))
    agenda = fsum(_seat_value(plan, seat, values) for seat in plan.seats)
    return Value(round(layout, 6), round(agenda, 6), round(layout + agenda, 6))


def match_hours(plan: WrittenPlan) -> dict[str, float]:
    """Add up the mean week's consultation hours by match, from specialty to outlier."""
    blocks = dict.fromkeys(MATCHES, 0.0)
    for seat in plan.seats:
        blocks[_match(plan, seat)] += len(seat.blocks) * plan.share(seat.day, seat.dates)
    return {match: round(plan.hospital.week.hours(n), 6) for match, n in blocks.items()}


def _pair_values(plan: WrittenPlan, values: Values) -> Iterator[float]:
    """Yield what each pair of first owners in a corridor adds to the layout's value."""
    first_owners: dict[str, Counter[str]] = defaultdict(Counter)
    for box in plan.hospital.boxes:
        first_owners[box.corridor].update(plan.owners[box.name][:1])
    for boxes in first_owners.values():
        for one, other in product(boxes, repeat=2):
            pairs = boxes[one] * boxes[other]
            if one == other:
                yield pairs * values.same_owner
            elif plan.related("together", one, other):
                yield pairs * values.together_owners
            else:
                yield pairs * values.other_owners


def _seat_value(plan: WrittenPlan, seat: WrittenSeat, values: Values) -> float:
    if _is_own(plan, seat):
        points = values.own_box
    else:
        points = values.liked_box if _is_liked(plan, seat) else values.other_box
    if seat.box.corridor in plan.corridors[seat.doctor.specialty]:
        points += values.own_corridor
    return (
        len(seat.blocks)
        * _weight(plan, seat.doctor, values)
        * points
        * plan.share(seat.day, seat.dates)
    )


def _weight(plan: WrittenPlan, doctor: Doctor, values: Values) -> float:
    role = {"physician": 1, "resident": values.resident, "non_medical": values.non_medical}
    weight = plan.specialties[doctor.specialty].weight * role[doctor.role]
    if doctor.contract_hours is not None and doctor.contract_hours >= values.full_time_hours:
        weight *= values.full_time
    return weight


def _match(plan: WrittenPlan, seat: WrittenSeat) -> str:
    if _is_own(plan, seat) or _is_liked(plan, seat):
        return "specialty"
    if seat.box.corridor in plan.corridors[seat.doctor.specialty]:
        return "corridor"
    return "floor" if seat.box.floor in plan.floors[seat.doctor.specialty] else "outlier"


def _is_own(plan: WrittenPlan, seat: WrittenSeat) -> bool:
    return seat.doctor.specialty in plan.owners[seat.box.name]


def _is_liked(plan: WrittenPlan, seat: WrittenSeat) -> bool:
    return any(plan.likes(seat.doctor, owner) for owner in plan.owners[seat.box.name])
