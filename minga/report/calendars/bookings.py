"""Cuts a doctor's diary into events, and gives each the UID that it had before."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from minga.domain import DiaryEntry, SentEvent
from minga.report.calendars.names import event_id
from minga.report.calendars.series import Series, list_series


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
