"""One check for each rule. A check yields a sentence for each violation that it finds.

To add a rule to the verifier, write a function here with the rule's name, and mark it `@check`.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Set
from datetime import date
from itertools import combinations, groupby, permutations

from minga.domain import EVERY_WEEK, Doctor
from minga.translation import day_name, join, message, phrase, plural
from minga.verifier.dates import dates_of, periods_of
from minga.verifier.written_plan import WrittenPlan, WrittenSeat

Check = Callable[[WrittenPlan], Iterator[str]]

CHECKS: dict[str, Check] = {}
"""By the rule's name, in the order of this file. Violations are reported in that order."""


def check(function: Check) -> Check:
    """Register a function as the check of the rule that it is named after."""
    CHECKS[function.__name__] = function
    return function


@check
def one_owner(plan: WrittenPlan) -> Iterator[str]:
    """Check that each box has an owner, and no more owners than it allows."""
    for box in plan.hospital.boxes:
        owners = plan.owners[box.name]
        most = max(box.max_owners, len(box.fixed_owners))
        if not owners:
            yield message("Box {box} has no owner.", box=box.name)
        elif len(owners) > most:
            yield message(
                "Box {box} is owned by {owners}, but max_owners is {most}.",
                box=box.name,
                owners=join(message(" and "), owners),
                most=most,
            )


@check
def quota(plan: WrittenPlan) -> Iterator[str]:
    """Check that each specialty is first owner of between `min_boxes` and `max_boxes` boxes."""
    counts = Counter(owners[0] for owners in plan.owners.values() if owners)
    for specialty in plan.hospital.specialties:
        count = counts[specialty.name]
        owns = plural(
            count,
            "{specialty} owns {n} box",
            "{specialty} owns {n} boxes",
            specialty=specialty.name,
        )
        if count < specialty.min_boxes:
            yield message(
                "{owns}, but min_boxes is {min_boxes}.", owns=owns, min_boxes=specialty.min_boxes
            )
        if specialty.max_boxes is not None and count > specialty.max_boxes:
            yield message(
                "{owns}, but max_boxes is {max_boxes}.", owns=owns, max_boxes=specialty.max_boxes
            )


@check
def equipment(plan: WrittenPlan) -> Iterator[str]:
    """Check that specialties own the boxes equipped for them, and sit there if they need to."""
    for box in plan.hospital.boxes:
        for specialty in box.equipped_for:
            if specialty not in plan.owners[box.name]:
                yield message(
                    "Box {box} is equipped for {specialty}, which does not own it.",
                    box=box.name,
                    specialty=specialty,
                )
    for seat in plan.seats:
        specialty = seat.doctor.specialty
        if plan.specialties[specialty].needs_equipment and specialty not in seat.box.equipped_for:
            yield message(
                "{seat}, but the box is not equipped for {specialty}.",
                seat=plan.describe(seat),
                specialty=specialty,
            )


@check
def only_for(plan: WrittenPlan) -> Iterator[str]:
    """Check that a reserved box is owned and used only by the specialties that it lists."""
    for box in plan.hospital.boxes:
        for owner in plan.owners[box.name]:
            if box.only_for and owner not in box.only_for:
                yield message(
                    "{owner} owns box {box}, which is only for {only_for}.",
                    owner=owner,
                    box=box.name,
                    only_for=", ".join(box.only_for),
                )
    for seat in plan.seats:
        if seat.box.only_for and seat.doctor.specialty not in seat.box.only_for:
            yield message(
                "{seat}, but the box is only for {only_for}.",
                seat=plan.describe(seat),
                only_for=", ".join(seat.box.only_for),
            )


@check
def together(plan: WrittenPlan) -> Iterator[str]:
    """Check that specialties that belong together own boxes in a common corridor."""
    for first, second in _pairs(plan, "together"):
        if not plan.corridors[first] & plan.corridors[second]:
            yield message(
                "{first} and {second} own boxes in no common corridor.", first=first, second=second
            )


@check
def apart(plan: WrittenPlan) -> Iterator[str]:
    """Check that specialties kept apart own boxes in no common corridor.

    With `rules.apart_in_agenda`, their doctors must also stay out of each other's corridors.
    """
    avoided = defaultdict(list)
    for first, second in _pairs(plan, "apart"):
        avoided[first].append(second)
        avoided[second].append(first)
        for corridor in sorted(plan.corridors[first] & plan.corridors[second]):
            yield message(
                "{first} and {second} both own boxes in corridor {corridor}.",
                first=first,
                second=second,
                corridor=corridor,
            )
    if not plan.rules.apart_in_agenda:
        return
    for seat in plan.seats:
        corridor = seat.box.corridor
        for other in avoided[seat.doctor.specialty]:
            if corridor in plan.corridors[other]:
                yield message(
                    "{seat}, but {other} owns a box in corridor {corridor}.",
                    seat=plan.describe(seat),
                    other=other,
                    corridor=corridor,
                )


@check
def availability(plan: WrittenPlan) -> Iterator[str]:
    """Check that each doctor is booked exactly once in each available block, and in no other."""
    for doctor in plan.hospital.doctors:
        for day in plan.days[doctor.name]:
            booked = Counter(block for row in day.bookings for block in row.blocks)
            for words, blocks in booking_faults(booked, day.available):
                yield message(words, doctor=doctor.name, when=plan.when(day.day, blocks, day.dates))


def booking_faults(booked: Counter[int], available: Set[int]) -> Iterator[tuple[str, Set[int]]]:
    """Yield each way in which a day's booked blocks are wrong: a phrase, and the blocks."""
    if idle := available - booked.keys():
        yield phrase("{doctor} has no consultation or procedure on {when}."), idle
    if extra := booked.keys() - available:
        yield phrase("{doctor} is booked but not available on {when}."), extra
    if twice := {block for block, rows in booked.items() if rows > 1}:
        yield phrase("{doctor} is booked more than once on {when}."), twice


@check
def procedures(plan: WrittenPlan) -> Iterator[str]:
    """Check that each doctor has the week's number of procedure blocks, at permitted times.

    Where their timetable changes, each period has that number, or as many as it has room for.
    """
    for doctor in plan.hospital.doctors:
        periods = periods_of(doctor, plan.year)
        for first, last in periods:
            counts, due = _procedure_counts(plan, doctor, first, last)
            period = f" ({first} – {last})" if len(periods) > 1 else ""
            for count in sorted(counts - {due}):
                yield plural(
                    count,
                    "{doctor} has {n} procedure block in the week, but procedure_blocks is {due}.",
                    "{doctor} has {n} procedure blocks in the week, but procedure_blocks is {due}.",
                    doctor=doctor.name + period,
                    due=due,
                )
        for day in plan.days[doctor.name]:
            if closed := day.procedures & day.closed:
                when = plan.when(day.day, closed, day.dates)
                yield message(
                    "{doctor} has a procedure on {when}, which is for consultations only.",
                    doctor=doctor.name,
                    when=when,
                )


@check
def one_doctor(plan: WrittenPlan) -> Iterator[str]:
    """Check that no two doctors consult in one box at once."""
    for seats in _seats_by_box_and_day(plan):
        for one, other in combinations(seats, 2):
            if (shared := one.blocks & other.blocks) and (dates := one.dates & other.dates):
                yield message(
                    "{doctor} and {other} are both in box {box} on {when}.",
                    doctor=one.doctor.name,
                    other=other.doctor.name,
                    box=one.box.name,
                    when=plan.when(one.day, shared, dates),
                )


@check
def setup(plan: WrittenPlan) -> Iterator[str]:
    """Check that a box stays empty for the setup time between two doctors.

    Blocks in which both doctors consult are left to `one_doctor`.
    """
    waits = range(1, plan.rules.setup_blocks + 1)
    for seats in _seats_by_box_and_day(plan):
        for leaving, coming in permutations(seats, 2):
            setting_up = {block + wait for block in leaving.blocks for wait in waits}
            early = (setting_up - leaving.blocks) & coming.blocks
            if early and (dates := leaving.dates & coming.dates):
                yield message(
                    "{doctor} is in box {box} on {when}, while it is being set up after {other}.",
                    doctor=coming.doctor.name,
                    box=coming.box.name,
                    when=plan.when(coming.day, early, dates),
                    other=leaving.doctor.name,
                )


@check
def one_box_a_day(plan: WrittenPlan) -> Iterator[str]:
    """Check that no doctor uses two boxes on one date, nor on the dates of rows that meet."""
    for (name, day), group in groupby(plan.seats, lambda seat: (seat.doctor.name, seat.day)):
        seats = list(group)
        linked = {seat.dates for seat in seats}
        on_one_date = len(linked) < len(seats)
        for row in seats[0].doctor.workdays:
            if row.day == day:
                row_dates = dates_of(row.recurrence, day, plan.year)
                met = {dates for dates in linked if dates & row_dates}
                linked = (linked - met) | {row_dates.union(*met)}
        for dates in sorted(filter(None, linked), key=min):
            boxes = sorted({seat.box.name for seat in seats if seat.dates <= dates})
            if len(boxes) > 1:
                fault = message(
                    "{doctor} uses boxes {boxes} on {day}.",
                    doctor=name,
                    boxes=join(message(" and "), boxes),
                    day=day_name(day) + plan.on_dates(day, dates),
                )
                reason = message("A row keeps one box on all its dates, as do rows that meet.")
                yield fault if on_one_date else fault + " " + reason


@check
def exclusive(plan: WrittenPlan) -> Iterator[str]:
    """Check that an exclusive specialty's boxes seat only its doctors and those who like it."""
    for seat in plan.seats:
        for owner in plan.owners[seat.box.name]:
            welcome = owner == seat.doctor.specialty or plan.likes(seat.doctor, owner)
            if plan.specialties[owner].exclusive and not welcome:
                yield message(
                    "{seat}, but the box is exclusive to {owner}.",
                    seat=plan.describe(seat),
                    owner=owner,
                )


@check
def stays_in_corridor(plan: WrittenPlan) -> Iterator[str]:
    """Check that a specialty that must stay in its own corridors consults nowhere else."""
    for seat in plan.seats:
        name, corridor = seat.doctor.specialty, seat.box.corridor
        if plan.specialties[name].stays_in_corridor and corridor not in plan.corridors[name]:
            yield message(
                "{seat}, but {name} owns no box in corridor {corridor}.",
                seat=plan.describe(seat),
                name=name,
                corridor=corridor,
            )


@check
def pin(plan: WrittenPlan) -> Iterator[str]:
    """Check that boxes have the owners, and doctors the boxes, that the user fixed."""
    for box in plan.hospital.boxes:
        owners = plan.owners[box.name]
        if missing := [owner for owner in box.owners if owner not in owners]:
            yield message(
                "Box {box} must be owned by {missing}.",
                box=box.name,
                missing=join(message(" and "), missing),
            )
        elif box.fixed_owners and (first := box.fixed_owners[0]) in owners[1:]:
            yield message(
                "The first owner of box {box} must be {first}, not {owners}.",
                box=box.name,
                first=first,
                owners=owners[0],
            )
    pinned = defaultdict(list)
    for fixed in plan.hospital.pins:
        pinned[fixed.doctor, fixed.day].append(fixed.box)
    for seat in plan.seats:
        for name in pinned[seat.doctor.name, seat.day]:
            if name != seat.box.name:
                yield message(
                    "{seat}, but is pinned to box {name}.", seat=plan.describe(seat), name=name
                )


@check
def features(plan: WrittenPlan) -> Iterator[str]:
    """Check that each doctor's box has all that they and their specialty need."""
    for seat in plan.seats:
        needs = {*seat.doctor.needs, *plan.specialties[seat.doctor.specialty].needs}
        if lacking := sorted(needs.difference(seat.box.features)):
            yield message(
                "{seat}, but the box has no {lacking}.",
                seat=plan.describe(seat),
                lacking=join(message(" and no "), lacking),
            )


def _pairs(plan: WrittenPlan, kind: str) -> list[tuple[str, str]]:
    return [(r.first, r.second) for r in plan.hospital.relations if r.kind == kind]


def _procedure_counts(
    plan: WrittenPlan, doctor: Doctor, first: date, last: date
) -> tuple[set[int], int]:
    """Count the fewest and the most procedure blocks in a period's weeks, and how many are due."""
    by_weekday = defaultdict(list)
    for day in plan.days[doctor.name]:
        if any(first <= when <= last for when in day.dates):
            by_weekday[day.day].append(day)
    counts = [[len(day.procedures) for day in days] for days in by_weekday.values()]
    room = sum(len(days[0].available - days[0].closed) for days in by_weekday.values())
    is_dated = any(row.recurrence != EVERY_WEEK for row in doctor.workdays)
    due = min(doctor.procedure_blocks, room) if is_dated else doctor.procedure_blocks
    return {sum(map(min, counts)), sum(map(max, counts))}, due


def _seats_by_box_and_day(plan: WrittenPlan) -> list[list[WrittenSeat]]:
    grouped = defaultdict(list)
    for seat in plan.seats:
        grouped[seat.box.name, seat.day].append(seat)
    return [grouped[key] for key in sorted(grouped)]
