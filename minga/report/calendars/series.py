"""Cuts a doctor's diary into recurring events, and gives each the UID that it had before."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from math import gcd

from minga.domain import OCCURRENCES, DiaryEntry, Recurrence, SentEvent, dates_in
from minga.report.calendars.names import event_id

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


@dataclass(frozen=True)
class CalendarEntry:
    """One event: a diary entry on the dates of one series."""

    uid: str
    entry: DiaryEntry
    series: Series


def list_bookings(
    entries: Iterable[DiaryEntry], sent: Collection[SentEvent], year: int, code: str
) -> Iterator[CalendarEntry]:
    """Yield one doctor's events, given those that they were sent.

    Among the events of a weekday and activity, one keeps the UID of a sent one that begins as it
    does, else of one with its hours, else of any. A cancelled event's UID is never used again.
    """
    kinds: dict[tuple[int, str, str], list[tuple[DiaryEntry, Series]]] = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: (entry.day, entry.is_displaced, entry.start)):
        for series in list_series(entry.dates, entry.day, year):
            kinds[entry.day, entry.activity, entry.doctor].append((entry, series))
    known = {event.uid: event for event in sent}
    for (day, activity, doctor), events in kinds.items():
        most = sum(event.first_date.weekday() == day for event in sent) + len(events)
        uids = [event_id(year, doctor, day, activity, n + 1, code) for n in range(most)]
        live = [known[uid] for uid in uids if uid in known and not known[uid].cancelled]
        kept = _match([(e.start, e.end, series.dates[0]) for e, series in events], live)
        unused = (uid for uid in uids if uid not in known)
        for place, (entry, series) in enumerate(events):
            yield CalendarEntry(kept.get(place) or next(unused), entry, series)


def _match(beginnings: list[tuple[int, int, date]], sent: list[SentEvent]) -> dict[int, str]:
    """Pair events with sent ones that agree on all three parts, then on two, then on none."""
    kept: dict[int, str] = {}
    for parts in (3, 2, 0):
        for place, beginning in enumerate(beginnings):
            alike = (e for e in sent if (e.start, e.end, e.first_date)[:parts] == beginning[:parts])
            if place not in kept and (event := next(alike, None)):
                kept[place] = event.uid
                sent = [other for other in sent if other is not event]
    return kept
