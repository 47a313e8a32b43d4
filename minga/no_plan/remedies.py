"""Small changes to hours, boxes or a rule that give a plan, each confirmed by the verifier."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

from minga.agenda import FORBIDDEN, AgendaSolver, Seating, layout_problem
from minga.corridors import any_plan, distribute, layout_with_capacity, sure_crowds
from minga.domain import Box, Doctor, Draft, Preassignment, clear_of, hold, listing, mask_of
from minga.errors import NoPlanError
from minga.no_plan import proofs
from minga.no_plan.counting import shortages, worst_shortages
from minga.no_plan.hours import NewHours, changes_to
from minga.no_plan.trials import ownerless, rules_of, valuation_of
from minga.params import AgendaParams
from minga.plan_files import verify_draft
from minga.rules import Case, Restriction
from minga.score import score

Remedy = tuple[list[str], Case]
"""Changes in words, and the case with all of them made."""
MOST_CHANGES = 12
MOST_RULES = 3


def find_remedies(case: Case, restrictions: Sequence[Restriction]) -> tuple[str, ...]:
    try:
        found = [
            remedy
            for remedy in (_other_hours(case), _more_boxes(case), _fewer_owners(case))
            if remedy
        ]
        lifts = (
            ([r.remedy], lifted) for r in restrictions for lifted in [r.lift(case)] if r.remedy
        )
        hopeful = (remedy for remedy in lifts if not proofs.by_counting(remedy[1]))
        found += islice(hopeful, MOST_RULES)
        return tuple(" ".join(words) for words, changed in found if words and _has_plan(changed))
    finally:
        _best_attempt.cache_clear()


def _layout(case: Case) -> Preassignment:
    """One with room for the crowds that are certain or, failing that, any. Raises NoPlanError."""
    valuation, params = valuation_of(case), case.params
    counts = score(case.hospital, params).counts
    crowds = sure_crowds(valuation, params.rules.setup_blocks)
    for wishes in (crowds, []):
        if layout := layout_with_capacity(valuation, counts, wishes, [], params):
            return layout
    lenient = params.model_copy(update={"agenda": AgendaParams(partial=True)})
    return distribute(case.hospital, counts, lenient).candidates[0]


@cache
def _best_attempt(case: Case) -> tuple[Preassignment, Seating] | None:
    """Seat as many as can be in one layout. None where the boxes can have no owners."""
    try:
        layout = _layout(case)
    except NoPlanError:
        return None
    solver = AgendaSolver(layout_problem(case.hospital, layout, case.params), case.params)
    solver.seat_most()
    return layout, solver.seating


def _best_seating(case: Case) -> Seating | None:
    return attempt[1] if (attempt := _best_attempt(case)) else None


def _has_plan(case: Case) -> bool:
    """Tell whether a plan was found for a case, and its files passed the verifier."""
    if (draft := _find_plan(case)) is None:
        return False
    return not verify_draft(case.hospital, draft, case.params).violations


def _find_plan(case: Case) -> Draft | None:
    if proofs.by_counting(case) or (attempt := _best_attempt(case)) is None:
        return None
    layout, seating = attempt
    if not seating.stranded():
        return Draft(layout, seating.seats(), solver="")
    searched = any_plan(case.hospital, {}, case.params)
    if searched is None or searched[1].value is None:
        return None
    return Draft(searched[0].preassignment(), searched[0].agenda(), solver="")


def _excess(case: Case) -> int:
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
            for change in changes_to(doctor, shortage.day, case.hospital.week)
            if not change.new
            or not hold(mask_of(change.new.blocks), setup * shortage.through_setup)
            & mask_of(shortage.blocks)
        ]
        changes.sort(key=lambda change: change.size)
        better = next((c for c in changes[:30] if _clears(c, case, excess)), None)
        if better is None or not shortage.boxes or len(made) >= MOST_CHANGES:
            return None
        made.append(better)
        case = better.apply(case)
    seating = _best_seating(case)
    if seating is None or len(made) + len(seating.stranded()) > MOST_CHANGES:
        return None
    for change in _into_gaps(seating):
        made.append(change)
        case = change.apply(case)
    net: dict[tuple[str, int], NewHours] = {}
    for change in made:  # Two changes to one day are told as one.
        key = change.doctor.name, change.old.day
        net[key] = replace(change, old=net.get(key, change).old)
    words = [change.describe(case.hospital.week) for change in net.values()]
    return (words, case) if case.hospital.doctors else None


def _clears(change: NewHours, case: Case, excess: int) -> bool:
    changed = change.apply(case)
    return bool(changed.hospital.doctors) and _excess(changed) < excess


def _into_gaps(seating: Seating) -> Iterator[NewHours]:
    problem, taken = seating.problem, dict[tuple[int, int], int]()
    for index in seating.stranded():
        doctor_day = problem.doctor_days[index]
        boxes = [
            b for b in range(len(problem.hospital.boxes)) if problem.rate(index, b) > FORBIDDEN
        ]
        held = {
            box: seating.held(doctor_day.day, box) | taken.get((doctor_day.day, box), 0)
            for box in boxes
        }
        procedures = doctor_day.length - seating.consultations[index].bit_count()
        for change in changes_to(
            problem.hospital.doctors[doctor_day.doctor], doctor_day.day, problem.hospital.week
        ):
            blocks = mask_of(change.new.blocks if change.new else ())
            closed = mask_of(change.new.no_procedures if change.new else ())
            blocked = {box: blocks & ~clear_of(held[box], problem.setup) for box in boxes}
            fitting = [
                b for b in boxes if not blocked[b] & closed and blocked[b].bit_count() <= procedures
            ]
            if fitting:
                place = doctor_day.day, fitting[0]
                taken[place] = taken.get(place, 0) | hold(blocks, problem.setup)
            if fitting or not change.new:
                yield change
                break


def _more_boxes(case: Case) -> Remedy | None:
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
    for _ in range(_owners_short(case)):
        open_box(first)
    while worst := worst_shortages(ownerless(case)):
        excess, (shortage, *_) = _excess(case), worst
        doctor = min(shortage.doctors, key=lambda d: len(rules.fittings(rules.fit_out(bare, d))))
        open_box((*shortage.boxes, first)[0], doctor)
        if _excess(case) >= excess or len(opened) > 10 * MOST_CHANGES:
            return None
    for _ in range(3):
        if not (seating := _best_seating(case)) or not (stranded := seating.stranded()):
            break
        problem = seating.problem
        busiest = max(problem.on_day, key=lambda today: len(set(today) & set(stranded)))
        for doctor_day in sorted(set(busiest) & set(stranded)):
            best = problem.classes[int(problem.rates[doctor_day].argmax())][0]
            open_box(
                problem.hospital.boxes[best],
                problem.hospital.doctors[problem.doctor_days[doctor_day].doctor],
            )
    places = [", ".join((f"in {box.corridor}", *rules.fittings(box))) for box in opened]
    counts = {place: places.count(place) for place in places}
    return [f"Open {n} more box{'es' * (n > 1)} {place}." for place, n in counts.items()], case


def _owners_short(case: Case) -> int:
    return sum(specialty.min_boxes for specialty in case.hospital.specialties) - len(
        case.hospital.boxes
    )


def _fewer_owners(case: Case) -> Remedy | None:
    """Where specialties outnumber boxes, those with the fewest hours do without."""
    if _owners_short(case) <= 0:
        return None
    hospital, excused = case.hospital, []
    blocks = {specialty.name: 0 for specialty in hospital.specialties if specialty.min_boxes}
    for doctor in hospital.doctors:
        if doctor.specialty in blocks:
            blocks[doctor.specialty] += sum(len(day.blocks) for day in doctor.workdays)
    for name in sorted(blocks, key=blocks.__getitem__):
        if _owners_short(case) > 0:
            excused.append(name)
            case = case.with_specialty(name, min_boxes=0)
    return [f"Set min_boxes to 0 for {listing(excused, 40)} (or quotas.min_boxes, for all)."], case
