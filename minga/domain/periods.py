"""A doctor's year, cut where their weekly timetable changes. Each part has its own procedures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise

from minga.domain.hospital import Doctor, Workday
from minga.domain.recurrence import EVERY_WEEK, ONE_WEEK, Recurrence
from minga.domain.timetable import merge_workdays

ONE_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """Workdays of one doctor, among which exactly `procedure_blocks` blocks are procedures."""

    workdays: tuple[Workday, ...]
    procedure_blocks: int = 0


def list_periods(doctor: Doctor, year: int | None) -> list[Period]:
    """Split a doctor's workdays into periods. A plan has one seat for each workday of these.

    A plain doctor has one period. For a doctor with procedures, the weekly rows are cut wherever
    one of them begins or ends, and each period has `procedure_blocks`, or as many as it has room
    for. Every other dated row stands alone, with none.
    """
    plain = tuple(row for row in doctor.workdays if row.recurrence == EVERY_WEEK)
    if len(plain) == len(doctor.workdays):
        return [Period(plain, doctor.procedure_blocks)]
    if year is None:
        raise ValueError("a hospital with dated rows needs a year: see Hospital.in_year")
    if doctor.procedure_blocks:
        weekly = [row for row in doctor.workdays if row.recurrence.is_weekly]
        weeks = [_week_between(weekly, *ends, year) for ends in pairwise(_changes(weekly, year))]
    else:
        weekly, weeks = list(plain), [plain]
    periods = [Period(week, min(doctor.procedure_blocks, _room(week))) for week in weeks if week]
    return periods + [Period((row,)) for row in doctor.workdays if row not in weekly]


def seated_days(doctor: Doctor, year: int | None) -> list[Workday]:
    """List the workdays of all a doctor's periods, each of which gets a seat."""
    return [day for period in list_periods(doctor, year) for day in period.workdays]


def most_consultations(doctor: Doctor, year: int | None) -> float:
    """Count a doctor's consultation blocks in the mean week, each by its share.

    A period's weekdays differ a little in share. Procedures are taken from the least.
    """
    total: float = 0
    for period in list_periods(doctor, year):
        open_blocks = []
        for row in period.workdays:
            share = row.recurrence.share(row.day, year)
            total += share * len(row.blocks)
            open_blocks += [share] * (len(row.blocks) - len(row.no_procedures))
        total -= sum(sorted(open_blocks)[: period.procedure_blocks])
    return total


def _changes(weekly: Sequence[Workday], year: int) -> list[date]:
    """List the dates on which periods begin, from this New Year's Day to the next.

    A row may be said to begin or end on any date between two of its weekdays. Changes that can so
    be put on one date are one change, however the table dated them.
    """
    start, end = date(year, 1, 1), date(year + 1, 1, 1)
    waiting = sorted(
        (latest, written)
        for latest, written in _ends(weekly, year)
        if start + ONE_WEEK <= latest < end
    )
    changes = [start]
    while waiting:
        latest = waiting[0][0]
        together = [change for change in waiting if change[0] < latest + ONE_WEEK]
        earliest = together[-1][0] - ONE_WEEK + ONE_DAY
        changes.append(min(latest, max(earliest, *(written for _, written in together))))
        waiting = waiting[len(together) :]
    return [*changes, end]


def _ends(weekly: Sequence[Workday], year: int) -> Iterator[tuple[date, date]]:
    """Yield each row's beginning and ending: the latest date for the change, and the given one."""
    for row in weekly:
        first, last = row.recurrence.first_date, row.recurrence.last_date
        if dates := row.recurrence.dates(row.day, year):
            yield dates[0], first or dates[0]
            yield dates[-1] + ONE_WEEK, min(last or dates[-1], date(year, 12, 31)) + ONE_DAY


def _week_between(
    weekly: Sequence[Workday], start: date, end: date, year: int
) -> tuple[Workday, ...]:
    """Cut the rows down to the dates from `start` up to, but not including, `end`."""
    period = Recurrence("every", start, end - ONE_DAY)
    in_force = (r for r in weekly if r.recurrence.mask(r.day, year) & period.mask(r.day, year))
    if period.is_single_date:  # A day more adds no date, and tells it from a single session.
        period = Recurrence("every", start, end)
    return merge_workdays((replace(row, recurrence=period) for row in in_force), year)


def _room(week: Sequence[Workday]) -> int:
    return sum(len(row.blocks) - len(row.no_procedures) for row in week)
