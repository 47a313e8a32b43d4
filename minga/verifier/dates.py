"""The verifier's own calendar. It reads a recurrence's fields, and calls none of its methods."""

import calendar
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from minga.domain import Doctor, Recurrence, Workday

Dates = frozenset[date]


@lru_cache(maxsize=4096)
def dates_of(recurrence: Recurrence, day: int, year: int) -> Dates:
    """Find the dates of a year on which a row on this weekday occurs."""
    first, last = recurrence.first_date or date.min, recurrence.last_date or date.max
    found = set()
    for month in range(1, 13):
        numbers = [
            week[day] for week in calendar.Calendar().monthdayscalendar(year, month) if week[day]
        ]
        for place, number in zip(("1st", "2nd", "3rd", "4th", "5th"), numbers, strict=False):
            when = date(year, month, number)
            names = {"every", place, "odd" if int(f"{when:%V}") % 2 else "even"}
            if number == numbers[-1]:
                names.add("last")
            if first <= when <= last and _is_named(recurrence.weeks, names, (when - first).days):
                found.add(when)
    return frozenset(found)


def every(day: int, year: int) -> Dates:
    """Find all the dates of a year that fall on a weekday."""
    return dates_of(Recurrence(), day, year)


def split(dates: Dates, by: Iterable[Dates]) -> list[Dates]:
    """Split some dates into sets that each lie wholly inside or outside each of the others."""
    parts = [dates]
    for others in set(by) - {dates}:
        parts = [part for whole in parts for part in (whole & others, whole - others) if part]
    return sorted(parts, key=min) if len(parts) > 1 else parts


def takes_procedures(row: Workday) -> bool:
    """Tell whether a row occurs every week while it lasts, and is no single session."""
    first, last = row.recurrence.first_date, row.recurrence.last_date
    return row.recurrence.weeks == "every" and (first is None or first != last)


def periods_of(doctor: Doctor, year: int) -> list[tuple[date, date]]:
    """List the first and last dates of the spans in which a doctor's weekly rows stay the same.

    A change takes effect at the row's first date, or at the first that it misses. Changes that
    take effect within a week of each other are one, on the latest given date that suits them all.
    """
    new_year, last_day = date(year, 1, 1), date(year, 12, 31)
    changes = []
    for row in filter(takes_procedures, doctor.workdays):
        if dates := dates_of(row.recurrence, row.day, year):
            missed = sorted(every(row.day, year) - dates)
            if row.recurrence.first_date and missed and missed[0] < min(dates):
                changes.append((min(dates), row.recurrence.first_date))
            if row.recurrence.last_date and missed and missed[-1] > max(dates):
                changes.append((max(dates) + timedelta(7), row.recurrence.last_date + timedelta(1)))
    starts, deadline = [new_year], date.min
    for effect, given in sorted(changes):
        if (effect - deadline).days >= 7:
            deadline = effect
            starts.append(given)
        starts[-1] = min(max(starts[-1], given), deadline)
    ends = [start - timedelta(1) for start in starts[1:]]
    return list(zip(starts, [*ends, last_day], strict=True))


def _is_named(weeks: str, names: set[str], days_since_first: int) -> bool:
    match weeks.split():
        case ["every", step, "weeks"]:
            return days_since_first % (7 * int(step)) < 7
        case _:
            return not names.isdisjoint(weeks.split("|"))
