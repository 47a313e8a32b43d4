"""The hospital's time zone through the plan's year."""

import logging
from bisect import bisect_left
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from importlib.resources import files
from zoneinfo import ZoneInfo

import tzdata  # type: ignore[import-untyped]
from icalendar import Event, Timezone, TimezoneDaylight, TimezoneStandard

from minga.params import Params
from minga.translation import message

_DAY, _MINUTE = timedelta(days=1), timedelta(minutes=1)


class Year:
    """The plan's year, with the hospital's time zone."""

    def __init__(self, params: Params) -> None:
        self.number = params.year
        self.zone_name = params.timezone
        self._zone = _load_zone(params.timezone)
        _warn_of_unknown_holidays(params)

    def add(self, event: Event, name: str, local: datetime | list[datetime]) -> None:
        """Give an event a property of times on the hospital's clock."""
        if self.zone_name != "UTC":
            event.add(name, local, {"TZID": self.zone_name})
        elif isinstance(local, list):  # icalendar drops TZID=UTC, which would leave them floating.
            event.add(name, [moment.replace(tzinfo=UTC) for moment in local])
        else:
            event.add(name, local.replace(tzinfo=UTC))

    def in_utc(self, local: datetime) -> datetime:
        """Convert a time on the hospital's clock to UTC."""
        return local.replace(tzinfo=self._zone).astimezone(UTC)

    @cached_property
    def dates_of_changes(self) -> frozenset[date]:
        """The dates on which a shift may meet a change of the clocks, whatever the zone."""
        days = [moment.date() for moment in self._clock_changes()][1:]
        return frozenset(day + n * _DAY for day in days for n in (-2, -1, 0, 1))

    def timezone(self) -> Timezone:
        """Build the year's VTIMEZONE. icalendar's `from_tzid` starts summer time an hour late."""
        timezone = Timezone()
        timezone.add("tzid", self.zone_name)
        for moment in self._clock_changes():
            before, after = self._offset(moment - _MINUTE), self._offset(moment)
            local = moment.astimezone(self._zone)
            summer = after > before or (after == before and local.dst())
            period = TimezoneDaylight() if summer else TimezoneStandard()
            period.add("dtstart", moment.replace(tzinfo=None) + before)
            period.add("tzoffsetfrom", before)
            period.add("tzoffsetto", after)
            period.add("tzname", local.tzname())
            timezone.add_component(period)
        return timezone

    def _clock_changes(self) -> Iterator[datetime]:
        """A moment before the year begins, and then each at which the offset changes."""
        first = datetime(self.number - 1, 12, 30, tzinfo=UTC)
        yield first
        for day in (first + n * _DAY for n in range(370)):
            offset = self._offset(day + _DAY)
            if offset != self._offset(day):
                minutes = [day + n * _MINUTE for n in range(24 * 60 + 1)]
                yield minutes[bisect_left([self._offset(m) == offset for m in minutes], True)]

    def _offset(self, moment: datetime) -> timedelta:
        return moment.astimezone(self._zone).utcoffset() or timedelta()


def at(day: date, minutes: int) -> datetime:
    """Return the wall-clock time some minutes into a date. 24:00 is the next day's 00:00."""
    return datetime.combine(day, time()) + minutes * _MINUTE


def _load_zone(name: str) -> ZoneInfo:
    """Load a zone from the tzdata package if it is there, since machines' own tables differ."""
    source = files(tzdata) / "zoneinfo" / name
    if not source.is_file():
        return ZoneInfo(name)
    with source.open("rb") as file:
        return ZoneInfo.from_file(file, key=name)


def _warn_of_unknown_holidays(params: Params) -> None:
    region = params.holiday_region()
    days = region.holidays(params.year) if region else []
    if not days and (region or params.holidays.country is None):
        logging.getLogger(__name__).warning(
            message(
                "No public holidays are known for {country} in {year}, so the calendars skip "
                "none. Set holidays.country or holidays.closed.",
                country=region.country if region else params.timezone,
                year=params.year,
            ),
        )
