"""Small changes to hours, boxes or a rule that give a plan, each confirmed by the verifier."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import islice
from operator import or_

from minga.domain import Box, Doctor, Recurrence, Workday, clear_of, hold, mask_of
from minga.questions.no_plan import proofs
from minga.questions.no_plan.counting import Shortage, shortages, worst_shortages
from minga.questions.no_plan.hours import NewHours, changes_to, rows_at
from minga.questions.no_plan.quick_plan import best_seating, has_plan, seat_most
from minga.questions.no_plan.trials import ownerless, rules_of
from minga.rules import Case, Restriction
from minga.schedule import FORBIDDEN, Schedule
from minga.solvers import out_of_time
from minga.translation import join, listing, message, plural

Remedy = tuple[list[str], Case]
"""Changes in words, and the case with all of them made."""
MOST_CHANGES = 12
MOST_LIFTED_RULES = 3
BOXES_A_ROUND = (1, 1, None, None, None)
"""The most boxes to open between two tries. None is one for each who is stranded on the worst day.

Those who are stranded at the edge of having no plan are many more than the boxes that they lack.
"""


def find_remedies(case: Case, restrictions: Sequence[Restriction], proven: bool) -> tuple[str, ...]:
    """Find small changes that each give a verified plan, and word them as instructions.

    Unless it is `proven` that today's boxes give no plan, advice to open more says so.
    """
    if out_of_time():
        return ()
    try:
        tried = _other_hours(case), _more_boxes(case, proven), _fewer_owners(case)
        found = [remedy for remedy in tried if remedy]
        lifts = (
            ([r.remedy], lifted) for r in restrictions for lifted in [r.lift(case)] if r.remedy
        )
        possible = (remedy for remedy in lifts if not proofs.by_counting(remedy[1]))
        found += islice(possible, MOST_LIFTED_RULES)
        return tuple(join(" ", words) for words, changed in found if words and has_plan(changed))
    finally:
        seat_most.cache_clear()


def _excess(case: Case) -> int:
    """Add up, over all shortages, by how many the doctors outnumber their boxes."""
    found = shortages(ownerless(case), case.params.rules.setup_blocks)
    return sum(len(shortage.doctors) - len(shortage.boxes) for shortage in found)


def _other_hours(case: Case) -> Remedy | None:
    """Clear the shortages that counting shows, then fit whoever is still stranded into a gap."""
    made: list[NewHours] = []
    while worst := worst_shortages(ownerless(case)):
        shortage, excess, setup = worst[0], _excess(case), case.params.rules.setup_blocks
        changes = [
            change
            for doctor in shortage.doctors
            for row in rows_at(case.hospital, doctor, shortage.day, shortage.dates)
            if _holds_in(row, shortage, setup)
            for change in changes_to(case.hospital, doctor, row)
            if not change.new or not _holds_in(change.new, shortage, setup)
        ]
        changes.sort(key=lambda change: change.size)
        better = next((c for c in changes[:30] if _reduces_excess(c, case, excess)), None)
        if better is None or not shortage.boxes or len(made) >= MOST_CHANGES or out_of_time():
            return None
        made.append(better)
        case = better.apply(case)
    schedule = best_seating(case)
    if schedule is None or len(made) + len(schedule.stranded()) > MOST_CHANGES:
        return None
    for change in _into_gaps(schedule):
        made.append(change)
        case = change.apply(case)
    net: dict[tuple[str, int, Recurrence], NewHours] = {}
    for change in made:  # Two changes to one day are told as one.
        key = change.doctor.name, change.old.day, change.old.recurrence
        net[key] = replace(change, old=net.get(key, change).old)
    words = [change.describe(case.hospital.week) for change in net.values()]
    return (words, case) if case.hospital.doctors else None


def _holds_in(row: Workday, shortage: Shortage, setup: int) -> bool:
    """Tell whether a row holds a box in some block of a shortage."""
    return bool(
        hold(mask_of(row.blocks), setup if shortage.through_setup else 0) & mask_of(shortage.blocks)
    )


def _reduces_excess(change: NewHours, case: Case, excess: int) -> bool:
    changed = change.apply(case)
    return bool(changed.hospital.doctors) and _excess(changed) < excess


def _into_gaps(schedule: Schedule) -> Iterator[NewHours]:
    """Yield, for each stranded doctor-day, the smallest change that fits it into a gap."""
    problem, hospital = schedule.problem, schedule.problem.hospital
    taken: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    changed: set[tuple[int, Workday]] = set()
    for index in schedule.stranded():
        doctor_day = problem.doctor_days[index]
        day, doctor = doctor_day.day, hospital.doctors[doctor_day.doctor]
        rows = rows_at(hospital, doctor, day, doctor_day.dates)
        row = next(row for row in rows if mask_of(row.blocks) & doctor_day.blocks)
        if (doctor_day.doctor, row) in changed:
            continue
        changed.add((doctor_day.doctor, row))
        dates = row.recurrence.mask(day, hospital.year)
        tied = [box for d in doctor_day.tied if (box := schedule.box(d)) is not None]
        boxes = tied[:1] or [
            b for b in range(len(hospital.boxes)) if problem.rate(index, b) > FORBIDDEN
        ]
        held = {
            box: reduce(
                or_,
                (blocks for when, blocks in taken[day, box] if when & dates),
                schedule.held(day, box, doctor_day.tied, dates),
            )
            for box in boxes
        }
        procedures = schedule.procedures(index)
        for change in changes_to(hospital, doctor, row):
            blocks = mask_of(change.new.blocks if change.new else ())
            closed = mask_of(change.new.no_procedures if change.new else ())
            blocked = {box: blocks & ~clear_of(held[box], problem.setup) for box in boxes}
            fitting = [
                b for b in boxes if not blocked[b] & closed and blocked[b].bit_count() <= procedures
            ]
            if fitting:
                taken[day, fitting[0]].append((dates, hold(blocks, problem.setup)))
            if fitting or not change.new:
                yield change
                break


def _more_boxes(case: Case, proven: bool) -> Remedy | None:
    """Open boxes like those that are short, one at a time."""
    opened: list[Box] = []
    rules = rules_of(case)

    def open_box(like: Box, doctor: Doctor | None = None) -> None:
        nonlocal case
        name = f"{max(box.name for box in case.hospital.boxes)}+"
        box = Box(name, like.corridor, like.floor)
        opened.append(rules.fit_out(box, doctor) if doctor else box)
        case = case.with_tables(boxes=(*case.hospital.boxes, opened[-1]))

    first, bare = case.hospital.boxes[0], Box("", "")
    for _ in range(_boxes_short_of_minimums(case)):
        open_box(first)
    while worst := worst_shortages(ownerless(case)):
        excess, (shortage, *_) = _excess(case), worst
        doctor = min(shortage.doctors, key=lambda d: len(rules.fittings(rules.fit_out(bare, d))))
        open_box((*shortage.boxes, first)[0], doctor)
        if _excess(case) >= excess or len(opened) > 10 * MOST_CHANGES or out_of_time():
            return None
    for most in BOXES_A_ROUND:
        if not (schedule := best_seating(case)) or not (stranded := schedule.stranded()):
            break
        problem = schedule.problem
        busiest = max(problem.on_day, key=lambda today: len(set(today) & set(stranded)))
        for doctor_day in sorted(set(busiest) & set(stranded))[:most]:
            best = problem.classes[int(problem.rates[doctor_day].argmax())][0]
            open_box(
                problem.hospital.boxes[best],
                problem.hospital.doctors[problem.doctor_days[doctor_day].doctor],
            )
    places = [
        join(", ", (message("in {corridor}", corridor=box.corridor), *rules.fittings(box)))
        for box in opened
    ]
    counts = {place: places.count(place) for place in places}
    words = [
        plural(n, "Open {n} more box {place}.", "Open {n} more boxes {place}.", place=place)
        for place, n in counts.items()
    ]
    if words and not proven:
        words.append(message("Today's boxes may yet be enough."))
    return words, case


def _boxes_short_of_minimums(case: Case) -> int:
    return sum(s.min_boxes for s in case.hospital.specialties) - len(case.hospital.boxes)


def _fewer_owners(case: Case) -> Remedy | None:
    """Where specialties outnumber boxes, let those with the fewest hours own none."""
    if _boxes_short_of_minimums(case) <= 0:
        return None
    hospital, without_boxes = case.hospital, []
    blocks = {specialty.name: 0.0 for specialty in hospital.specialties if specialty.min_boxes}
    for doctor in hospital.doctors:
        if doctor.specialty in blocks:
            blocks[doctor.specialty] += sum(
                len(row.blocks) * row.recurrence.share(row.day, hospital.year)
                for row in doctor.workdays
            )
    for name in sorted(blocks, key=blocks.__getitem__):
        if _boxes_short_of_minimums(case) > 0:
            without_boxes.append(name)
            case = case.with_specialty(name, min_boxes=0)
    return [
        message(
            "Set min_boxes to 0 for {without_boxes} (or quotas.min_boxes, for all).",
            without_boxes=listing(without_boxes, 40),
        )
    ], case
