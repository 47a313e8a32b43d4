"""The calendar of a synthetic hospital: rows that are not weekly, turnover, leave and closures."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

from benchmarks.generate.draws import about
from minga.domain import (
    EVERY_WEEK,
    Absence,
    Closure,
    Doctor,
    Hospital,
    Interruptions,
    Recurrence,
    Workday,
    for_year,
    runs,
)

SAMPLE_DOCTORS = 130
NOT_WEEKLY = 0.1
"""The share of the rows of availability."""
TURNOVER, CLOSURES = 15, 2
"""Doctors who join or leave, and closures, for each hospital of the sample's size."""
WEEKS_OF_LEAVE = (2, 1, 1)


def with_dates(hospital: Hospital, seed: int, year: int = 2027) -> Hospital:
    """Give a generated hospital a calendar. Every shift still fits a box.

    A tenth of the rows are not weekly, and about half of those alternate with a colleague's. Of the
    doctors who join or leave, two thirds are leavers and their successors.
    """
    rng, doctors = Random(f"dates {seed}"), {doctor.name: doctor for doctor in hospital.doctors}
    turnover = round(TURNOVER * len(doctors) / SAMPLE_DOCTORS)
    changing = rng.sample(sorted(doctors), turnover - turnover // 3)
    _alternate(rng, doctors, set(changing), year)
    for number, name in enumerate(changing):
        change = date(year, 2, 1) + timedelta(rng.randrange(300))
        ends = [{"last_date": change - timedelta(1)}, {"first_date": change}]
        if number < turnover // 3:
            doctors[f"{name}b"] = _between(replace(doctors[name], name=f"{name}b"), ends.pop())
        doctors[name] = _between(doctors[name], rng.choice(ends))
    staff = tuple(_with_room_for_procedures(doctors[name]) for name in sorted(doctors))
    return for_year(replace(hospital, doctors=staff), year)


def draw_interruptions(hospital: Hospital, seed: int, year: int = 2027) -> Interruptions:
    """Draw four weeks of leave for each doctor, and close boxes with no equipment for 2 to 4."""
    rng, absences = Random(f"interruptions {seed}"), []

    def span(week: int, weeks: int) -> tuple[date, date]:
        monday = date.fromisocalendar(year, week, 1)
        return monday, monday + timedelta(7 * weeks - 1)

    for doctor in hospital.doctors:
        starts = rng.sample(range(2, 50, 2), len(WEEKS_OF_LEAVE))
        leave = sorted(map(span, starts, WEEKS_OF_LEAVE))
        absences += [Absence(doctor.name, *dates) for dates in leave]
    plain = [box.name for box in hospital.boxes if not box.equipped_for]
    count = max(round(CLOSURES * len(hospital.doctors) / SAMPLE_DOCTORS), 1)
    closures = (
        Closure(name, *span(rng.randrange(2, 48), rng.randint(2, 4)))
        for name in sorted(rng.sample(plain, min(count, len(plain))))
    )
    return Interruptions(tuple(absences), tuple(closures))


def _alternate(rng: Random, doctors: dict[str, Doctor], changing: set[str], year: int) -> None:
    """Make rows not weekly. A colleague who is off that day may take the other weeks."""
    shifts = [
        (doctor.name, Workday(row.day, tuple(range(*run))))
        for doctor in doctors.values()
        for row in doctor.workdays
        for run in runs(row.blocks)
    ]
    left = about(rng, NOT_WEEKLY * len(shifts))
    for name, shift in rng.sample(shifts, len(shifts)):
        if left <= 0:
            return
        doctor, (weeks, other) = doctors[name], _draw_weeks(rng, year)
        rows = [
            row.without(shift.blocks)
            if (row.day, row.recurrence) == (shift.day, EVERY_WEEK)
            else row
            for row in doctor.workdays
        ]
        doctors[name] = replace(doctor, workdays=(*rows, replace(shift, recurrence=weeks)))
        free = [
            colleague
            for colleague in doctors.values()
            if (colleague.specialty, colleague.needs) == (doctor.specialty, doctor.needs)
            and colleague.name not in changing
            and all(row.day != shift.day for row in colleague.workdays)
        ]
        left -= 1
        if free and rng.random() < 0.5:
            colleague, row = rng.choice(free), replace(shift, recurrence=other)
            doctors[colleague.name] = replace(colleague, workdays=(*colleague.workdays, row))
            left -= 1


def _draw_weeks(rng: Random, year: int) -> list[Recurrence]:
    """Draw two recurrences that never meet."""
    step, start = rng.choice((2, 3, 4)), date(year, 1, 1) + timedelta(rng.randrange(14))
    pairs = [
        *[[Recurrence("odd"), Recurrence("even")]] * 3,
        [Recurrence("1st|3rd"), Recurrence("2nd|4th")],
        [Recurrence(rng.choice(("1st", "2nd", "3rd"))), Recurrence("last")],
        [Recurrence(f"every {step} weeks", start + timedelta(days)) for days in (0, 7)],
    ]
    return rng.sample(rng.choice(pairs), 2)


def _between(doctor: Doctor, end: dict[str, date]) -> Doctor:
    """Give all of a doctor's rows a first or a last date. A row that has a step keeps its weeks."""

    def limited(recurrence: Recurrence) -> Recurrence:
        first = end.get("first_date", recurrence.first_date)
        if first and recurrence.first_date:
            first += timedelta((recurrence.first_date - first).days % (7 * recurrence.step))
        return Recurrence(recurrence.weeks, first, end.get("last_date"))

    rows = (replace(row, recurrence=limited(row.recurrence)) for row in doctor.workdays)
    return replace(doctor, workdays=tuple(rows))


def _with_room_for_procedures(doctor: Doctor) -> Doctor:
    rows = tuple(row for row in doctor.workdays if row.blocks)
    room = sum(len(r.blocks) - len(r.no_procedures) for r in rows if r.recurrence.is_weekly)
    return replace(doctor, workdays=rows, procedure_blocks=min(doctor.procedure_blocks, room))
