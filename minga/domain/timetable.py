"""One doctor's rows taken together: which of them overlap, and which must share a box."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from minga.domain.hospital import Doctor, Hospital, Workday
from minga.domain.plan import Seat
from minga.domain.recurrence import EVERY_WEEK, Recurrence


def merge_workdays(rows: Iterable[Workday], year: int) -> tuple[Workday, ...]:
    """Turn one doctor's rows into their workdays, sorted by day and recurrence.

    Rows with no date in the year are left out. Where rows overlap on a date, the blocks stay with
    the weekly or else the more frequent one, and the other keeps them on its other dates.
    """
    simple = (replace(r, recurrence=r.recurrence.simplified(r.day, year)) for r in rows)
    ranked = sorted(
        (row for row in _united(simple) if row.recurrence.mask(row.day, year)),
        key=lambda row: (not row.recurrence.is_weekly, -row.recurrence.share(row.day, year)),
    )
    taken: dict[tuple[int, int], int] = {}
    parts = []
    for row in ranked:
        dates = row.recurrence.mask(row.day, year)
        by_dates: dict[int, set[int]] = {}
        for block in row.blocks:
            before = taken.get((row.day, block), 0)
            by_dates.setdefault(dates & ~before, set()).add(block)
            taken[row.day, block] = before | dates
        for left, blocks in by_dates.items():
            part = row.without(set(row.blocks) - blocks)
            kept = [row.recurrence] if left == dates else row.recurrence.only(left, row.day, year)
            parts += [replace(part, recurrence=recurrence) for recurrence in kept]
    return _united(parts)


def for_year(hospital: Hospital, year: int) -> Hospital:
    """Make a hand-built hospital ready for a year, by merging each dated doctor's rows.

    Doctors and pins that have no date in it are left out. A plain hospital stays as it is.
    """
    if not hospital.is_dated:
        return hospital.in_year(year)
    merged = (replace(d, workdays=merge_workdays(d.workdays, year)) for d in hospital.doctors)
    doctors = tuple(doctor for doctor in merged if doctor.workdays)
    worked = {(doctor.name, row.day) for doctor in doctors for row in doctor.workdays}
    pins = tuple(pin for pin in hospital.pins if (pin.doctor, pin.day) in worked)
    return replace(hospital, doctors=doctors, pins=pins).in_year(year)


def box_groups(doctor: Doctor, parts: Sequence[Workday | Seat], year: int | None) -> list[int]:
    """Number a doctor's workdays or seats, so that those which must share a box share a number.

    A row keeps one box on all its dates, and shares it with the rows that it meets on some date.
    """
    if all(row.recurrence == EVERY_WEEK for row in doctor.workdays):
        return [part.day for part in parts]
    groups: list[tuple[int, int]] = []  # A weekday, and the dates of rows that are so joined.
    for row in doctor.workdays:
        dates = row.recurrence.mask(row.day, year)
        met = [group for group in groups if group[0] == row.day and group[1] & dates]
        joined = dates | sum(mask for _, mask in met)
        groups = [group for group in groups if group not in met] + [(row.day, joined)]
    return [
        next(
            number
            for number, (day, dates) in enumerate(groups)
            if day == part.day and dates & part.recurrence.mask(day, year)
        )
        for part in parts
    ]


def _united(rows: Iterable[Workday]) -> tuple[Workday, ...]:
    """Unite the rows of one day and recurrence. A block is closed to procedures if any says so."""
    alike: dict[tuple[int, Recurrence], list[Workday]] = {}
    for row in rows:
        alike.setdefault((row.day, row.recurrence), []).append(row)
    return tuple(
        Workday(
            day,
            tuple(sorted({block for row in same for block in row.blocks})),
            tuple(sorted({block for row in same for block in row.no_procedures})),
            recurrence,
        )
        for (day, recurrence), same in sorted(alike.items())
    )
