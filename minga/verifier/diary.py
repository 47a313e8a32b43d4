"""Checks diary.csv on every date: against the rules, the standing plan and the previous diary."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from datetime import date
from pathlib import Path

from minga.domain import Diary, PreviousPlan, Recurrence, Unseated, Violation
from minga.params import Params
from minga.plan_io.rows import DIARY, DiaryRow, read_diary
from minga.translation import listing, message, phrase
from minga.verifier.checks import CHECKS, booking_faults
from minga.verifier.dates import Dates, every
from minga.verifier.written_diary import DiaryDay, WrittenDiary
from minga.verifier.written_plan import WrittenPlan, WrittenSeat

log = logging.getLogger(__name__)

_CHECKED_BY_DAY = ("availability", "procedures", "one_box_a_day")
"""These rules read otherwise in a diary. The others are checked as they are for agenda.csv."""


def check_diary(
    folder: Path,
    plan: WrittenPlan,
    params: Params,
    holidays: Iterable[date],
    previous: PreviousPlan | None,
    may_be_stale: bool,
) -> tuple[list[Violation], list[Unseated]]:
    """Check the diary of a valid standing plan, and list whom closures leave with no box.

    A diary is stale if some doctor's day is on none of its dates as agenda.csv has it, as happens
    when that is edited. Where that may be, it is only checked for two doctors in one box.
    """
    rows = read_diary(folder / DIARY)
    effective = previous.effective if previous else None
    diary = WrittenDiary(plan, rows, plan.hospital.interruptions, holidays, effective or date.min)
    unforced = _unforced_moves(diary)
    faults = {day: list(_day_faults(diary, day, unforced, params)) for day in diary.days}
    found = [Violation("availability", fault) for fault in diary.row_faults]
    found += (fault for day_faults in faults.values() for fault in day_faults)
    found += _seat_faults(diary)
    if may_be_stale and (diary.has_strangers or _has_a_day_that_never_agrees(faults)):
        log.warning(
            message(
                "diary.csv was derived from another agenda, so it is out of date. `minga adopt` "
                "derives it again."
            )
        )
        return _in_diary([fault for fault in found if fault.rule == "one_doctor"]), []
    if previous and effective:
        found += _rewritten_past(rows, previous.diary, effective)
    return _in_diary(found), sorted(_unseated(diary), key=lambda u: (u.doctor, u.recurrence))


def _day_faults(
    diary: WrittenDiary, day: DiaryDay, unforced: Mapping[DiaryDay, Dates], params: Params
) -> Iterator[Violation]:
    def fault(rule: str, words: str, blocks: Iterable[int], dates: Dates = day.dates) -> Violation:
        when = diary.plan.when(day.standing.day, blocks, dates)
        return Violation(rule, message(words, doctor=day.doctor.name, when=when))

    booked = Counter(block for row in day.bookings for block in row.blocks)
    due = set(day.standing.available - day.away)
    for words, blocks in booking_faults(booked, due):
        yield fault("availability", words, blocks)
    if other := (day.procedures ^ day.standing.procedures) & due & booked.keys():
        yield fault(
            "procedures",
            phrase("{doctor} has another activity than in agenda.csv on {when}."),
            other,
        )
    if len(day.boxes) > 1:
        yield fault("one_box_a_day", phrase("{doctor} uses several boxes on {when}."), set(booked))
    if day.unseated and not params.agenda.partial:
        yield fault("availability", phrase("{doctor} has no box on {when}."), day.unseated)
    if dates := unforced.get(day):
        moved = phrase(
            "{doctor} is not in the box of agenda.csv on {when}, and no closure calls for that."
        )
        yield fault("closure", moved, set(booked), dates)


def _unforced_moves(diary: WrittenDiary) -> dict[DiaryDay, Dates]:
    """Find the dates on which a doctor leaves a box that is open, and that no displaced one takes.

    Whoever makes way for a displaced doctor is displaced in turn.
    """
    moved: dict[date, list[DiaryDay]] = defaultdict(list)
    for day in diary.days:
        if day.unseated or any(box is not day.usual_box for box in day.boxes):
            for when in day.dates:
                moved[when].append(day)
    unforced: dict[DiaryDay, Dates] = defaultdict(frozenset)
    for when, days in moved.items():
        today = frozenset([when])
        forced = [
            d for d in days if d.usual_box and diary.closed(d.usual_box, d.usual_blocks, today)
        ]
        for day in forced:  # The list grows as it is walked.
            forced += [
                other
                for other in days
                if other not in forced and not other.unseated and _takes_box_of(day, other, diary)
            ]
        for day in days:
            if day not in forced:
                unforced[day] |= today
    return unforced


def _takes_box_of(day: DiaryDay, other: DiaryDay, diary: WrittenDiary) -> bool:
    taken = day.boxes.get(other.usual_box, ()) if other.usual_box else ()
    setup = diary.plan.rules.setup_blocks
    return any(abs(block - usual) <= setup for block in taken for usual in other.usual_blocks)


def _seat_faults(diary: WrittenDiary) -> Iterator[Violation]:
    """Check `closure`, and run the standing plan's checks on the diary's seats."""
    dated = copy(diary.plan)
    dated.seats = [
        WrittenSeat(day.doctor, day.standing.day, box, blocks, day.dates)
        for day in diary.days
        for box, blocks in day.boxes.items()
    ]
    for seat in dated.seats:
        if dates := diary.closed(seat.box, seat.blocks, seat.dates):
            there = dated.describe(replace(seat, dates=dates))
            yield Violation("closure", message("{seat}, but the box is closed.", seat=there))
    for rule, check in CHECKS.items():
        if rule not in _CHECKED_BY_DAY:
            yield from (Violation(rule, fault) for fault in check(dated))


def _has_a_day_that_never_agrees(faults: Mapping[DiaryDay, list[Violation]]) -> bool:
    """Tell whether some doctor's day has faults on all the dates on which they are not away."""
    agrees: dict[tuple[str, Dates], bool] = defaultdict(bool)
    for day, day_faults in faults.items():
        if not day.away:
            agrees[day.doctor.name, day.standing.dates] |= not day_faults
    return not all(agrees.values())


def _rewritten_past(
    rows: Mapping[DiaryRow, list[date]], earlier: Diary | None, effective: date
) -> Iterator[Violation]:
    """Compare the dates before the effective one with the previous diary, and with no table."""
    difference = Counter((row, d) for row, dates in rows.items() for d in dates if d < effective)
    if earlier and earlier.year == effective.year:
        for entry in earlier.entries:
            row = DiaryRow(entry.doctor, entry.start, entry.end, entry.activity, entry.box or "")
            dates = enumerate(sorted(every(entry.day, effective.year)))
            past = (when for n, when in dates if entry.dates >> n & 1 and when < effective)
            difference.subtract((row, when) for when in past)
    if changed := sorted({when for (_, when), count in difference.items() if count}):
        yield Violation(
            "effective",
            message(
                "Before {effective}, the rows must be the previous plan's. They differ on {dates}.",
                effective=str(effective),
                dates=listing([str(when) for when in changed], 3),
            ),
        )


def _unseated(diary: WrittenDiary) -> Iterator[Unseated]:
    for day in diary.days:
        if blocks := tuple(sorted(day.unseated)):
            weekday = day.standing.day
            hours = diary.plan.hospital.week.hours(len(blocks)) / len(
                every(weekday, diary.plan.year)
            )
            for when in day.dates:
                yield Unseated(day.doctor.name, weekday, blocks, hours, Recurrence.on(when))


def _in_diary(violations: list[Violation]) -> list[Violation]:
    return [Violation(fault.rule, f"{DIARY}: " + fault.message) for fault in violations]
