"""The rules on who owns a box and who may use it. Each yields a sentence per breach."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from minga.verifier.written_plan import WrittenPlan


def one_owner(plan: WrittenPlan) -> Iterator[str]:
    for box in plan.hospital.boxes:
        owners = plan.owners[box.name]
        most = max(box.max_owners, len(box.fixed_owners))
        if not owners:
            yield f"Box {box.name} has no owner."
        elif len(owners) > most:
            yield f"Box {box.name} is owned by {' and '.join(owners)}, but max_owners is {most}."


def quota(plan: WrittenPlan) -> Iterator[str]:
    counts = Counter(owners[0] for owners in plan.owners.values() if owners)
    for specialty in plan.hospital.specialties:
        count = counts[specialty.name]
        owns = f"{specialty.name} owns {count} box{'es' * (count != 1)}"
        if count < specialty.min_boxes:
            yield f"{owns}, but min_boxes is {specialty.min_boxes}."
        if specialty.max_boxes is not None and count > specialty.max_boxes:
            yield f"{owns}, but max_boxes is {specialty.max_boxes}."


def equipment(plan: WrittenPlan) -> Iterator[str]:
    for box in plan.hospital.boxes:
        for specialty in box.equipped_for:
            if specialty not in plan.owners[box.name]:
                yield f"Box {box.name} is equipped for {specialty}, which does not own it."
    for seat in plan.seats:
        specialty = seat.doctor.specialty
        if plan.specialties[specialty].needs_equipment and specialty not in seat.box.equipped_for:
            yield f"{plan.describe(seat)}, but the box is not equipped for {specialty}."


def only_for(plan: WrittenPlan) -> Iterator[str]:
    for box in plan.hospital.boxes:
        for owner in plan.owners[box.name]:
            if box.only_for and owner not in box.only_for:
                yield f"{owner} owns box {box.name}, which is only for {', '.join(box.only_for)}."
    for seat in plan.seats:
        if seat.box.only_for and seat.doctor.specialty not in seat.box.only_for:
            yield f"{plan.describe(seat)}, but the box is only for {', '.join(seat.box.only_for)}."


def together(plan: WrittenPlan) -> Iterator[str]:
    for first, second in _pairs(plan, "together"):
        if not plan.corridors[first] & plan.corridors[second]:
            yield f"{first} and {second} own boxes in no common corridor."


def apart(plan: WrittenPlan) -> Iterator[str]:
    avoided = defaultdict(list)
    for first, second in _pairs(plan, "apart"):
        avoided[first].append(second)
        avoided[second].append(first)
        for corridor in sorted(plan.corridors[first] & plan.corridors[second]):
            yield f"{first} and {second} both own boxes in corridor {corridor}."
    if not plan.rules.apart_in_agenda:
        return
    for seat in plan.seats:
        corridor = seat.box.corridor
        for other in avoided[seat.doctor.specialty]:
            if corridor in plan.corridors[other]:
                yield f"{plan.describe(seat)}, but {other} owns a box in corridor {corridor}."


def exclusive(plan: WrittenPlan) -> Iterator[str]:
    for seat in plan.seats:
        for owner in plan.owners[seat.box.name]:
            welcome = owner == seat.doctor.specialty or plan.likes(seat.doctor, owner)
            if plan.specialties[owner].exclusive and not welcome:
                yield f"{plan.describe(seat)}, but the box is exclusive to {owner}."


def stays_in_corridor(plan: WrittenPlan) -> Iterator[str]:
    for seat in plan.seats:
        name, corridor = seat.doctor.specialty, seat.box.corridor
        if plan.specialties[name].stays_in_corridor and corridor not in plan.corridors[name]:
            yield f"{plan.describe(seat)}, but {name} owns no box in corridor {corridor}."


def pin(plan: WrittenPlan) -> Iterator[str]:
    for box in plan.hospital.boxes:
        owners = plan.owners[box.name]
        if missing := [owner for owner in box.owners if owner not in owners]:
            yield f"Box {box.name} must be owned by {' and '.join(missing)}."
        elif box.fixed_owners and (first := box.fixed_owners[0]) in owners[1:]:
            yield f"The first owner of box {box.name} must be {first}, not {owners[0]}."
    pinned = defaultdict(list)
    for fixed in plan.hospital.pins:
        pinned[fixed.doctor, fixed.day].append(fixed.box)
    for seat in plan.seats:
        for name in pinned[seat.doctor.name, seat.day]:
            if name != seat.box.name:
                yield f"{plan.describe(seat)}, but is pinned to box {name}."


def _pairs(plan: WrittenPlan, kind: str) -> list[tuple[str, str]]:
    return [(r.first, r.second) for r in plan.hospital.relations if r.kind == kind]
