"""Writes some dates of one weekday as recurrence rules, with few exceptions."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from math import gcd

from minga.domain import OCCURRENCES, Recurrence, dates_in

_ICAL_DAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_EXTRA_SERIES = 3
"""How many skipped dates one more event must spare, to be worth it."""
_WEEK = timedelta(weeks=1)

Dates = tuple[date, ...]


@dataclass(frozen=True)
class Series:
    """The dates of one event, as a rule and the dates that it skips."""

    dates: Dates
    rule: dict[str, str | int]
    """The parts of its RRULE. A single date has none."""
    skipped: Dates = ()


@lru_cache(maxsize=4096)
def list_series(mask: int, day: int, year: int) -> tuple[Series, ...]:
    """Cover exactly the dates of a date mask, by weeks or by the weekday's place in the month.

    Each place in the month is a series of its own, which keeps every rule of the simplest kind.
    """
    return min(
        _choices(tuple(dates_in(mask, day, year))),
        key=lambda choice: sum(len(series.skipped) + _EXTRA_SERIES for series in choice),
    )


def _choices(dates: Dates) -> Iterator[tuple[Series, ...]]:
    yield (whole := _weekly(dates),)
    if not whole.skipped:
        return
    if "interval" in (rest := _weekly(dates[1:])).rule:  # ISO weeks 53 and 1 are both odd.
        yield _weekly(dates[:1]), rest
    if "interval" in (rest := _weekly(dates[:-1])).rule:
        yield rest, _weekly(dates[-1:])
    for with_last in (False, True):
        places: dict[str, list[date]] = {}
        for when in dates:
            is_last = (with_last or when.day > 28) and (when + _WEEK).month != when.month
            places.setdefault(OCCURRENCES[-1 if is_last else (when.day - 1) // 7], []).append(when)
        yield tuple(_monthly(tuple(some), Recurrence(place)) for place, some in places.items())


def _weekly(dates: Dates) -> Series:
    weeks = [(when - dates[0]) // _WEEK for when in dates]
    step = gcd(*weeks) or 1
    covered = [dates[0] + n * _WEEK for n in range(0, weeks[-1] + 1, step)]
    return _series(dates, covered, {"freq": "WEEKLY", **({"interval": step} if step > 1 else {})})


def _monthly(dates: Dates, place: Recurrence) -> Series:
    first, last, day = dates[0], dates[-1], dates[0].weekday()
    covered = [when for when in place.dates(day, first.year) if first <= when <= last]
    by_day = f"{place.occurrences[0]}{_ICAL_DAYS[day]}"
    return _series(dates, covered, {"freq": "MONTHLY", "byday": by_day})


def _series(dates: Dates, covered: list[date], rule: dict[str, str | int]) -> Series:
    if len(dates) == 1:
        return Series(dates, {})
    return Series(dates, rule | {"count": len(covered)}, tuple(sorted({*covered} - {*dates})))
