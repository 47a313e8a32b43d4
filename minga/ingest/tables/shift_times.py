"""Settles what a shift's times mean, where the clock alone would give an implausible shift."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from minga.domain import clock
from minga.ingest.columns import RANGE, cells
from minga.ingest.columns.cells import HOUR, NOON, WrittenTime
from minga.params import WeekParams
from minga.translation import listing, message

_NIGHT_ENDS = 5 * HOUR
_LONGEST_SHIFT = 14 * HOUR
_DECIMAL = re.compile(r"[1-9][0-9]?\.(25|50)")
_NOT_DECIMAL = re.compile(r"0[0-9]\.[0-5][0-9]|[0-9]{1,2}\.(?!00|25|50)[0-5][05]")


@dataclass(frozen=True)
class _Shift:
    """A start and an end that were each read without fault."""

    start: WrittenTime
    end: WrittenTime

    @property
    def literal(self) -> tuple[int, int]:
        return self.start.seconds, cells.as_end(self.start.seconds, self.end.seconds)


@dataclass(frozen=True)
class ShiftTimes:
    """The shifts of one timetable, by record."""

    times: dict[int, tuple[int, int]]
    """Starts and ends, in seconds from midnight."""
    faults: dict[tuple[int, str], str]
    warnings: dict[int, str]


def settle_times(rows: Mapping[int, Mapping[str, str]], week: WeekParams) -> ShiftTimes:
    """Read each shift the plausible way. Rows whose times cannot be parsed are left out."""
    shifts = {number: shift for number, row in rows.items() if (shift := _shift(row))}
    first, last = (60 * minutes for minutes in week.minutes)
    nights = first < _NIGHT_ENDS or _runs_round_the_clock(list(shifts.values()))
    typed = [time.text for shift in shifts.values() for time in (shift.start, shift.end)]
    dots_are_minutes = any(map(_NOT_DECIMAL.fullmatch, typed))
    settled = ShiftTimes({}, {}, {})
    for number, shift in shifts.items():
        start, end = shift.literal
        if nights or first <= start < end <= last:
            start = cells.start_before(shift.start, shift.end)
        else:
            start, end = _by_day(shift)
        fault = None if dots_are_minutes else _decimal_fault(shift)
        if not (fault or nights or first <= start < end <= last):
            fault = _implausible(start, end)
        if fault:
            settled.faults[number, fault[0]] = fault[1]
            continue
        settled.times[number] = start, end
        if (start, end) != shift.literal:
            settled.warnings[number] = message(
                "read as {start}–{end}. If that is wrong, use the 24-hour clock, and for a night "
                "set week.start and week.end in params.yaml.",
                start=clock(start // 60),
                end=clock(end // 60),
            )
    return settled


def _shift(row: Mapping[str, str]) -> _Shift | None:
    try:
        if row.get(RANGE):
            return _Shift(*cells.written_range(row[RANGE]))
        return _Shift(*(cells.written_time(row.get(edge, "")) for edge in ("start", "end")))
    except cells.CellError:
        return None


def _runs_round_the_clock(shifts: list[_Shift]) -> bool:
    """Tell whether shifts start in every hour of the night, which implies the 24-hour clock."""
    hours = {shift.start.seconds // HOUR for shift in shifts if not shift.start.half}
    return hours >= set(range(_NIGHT_ENDS // HOUR)) and max(hours) > NOON // HOUR


def _by_day(shift: _Shift) -> tuple[int, int]:
    """Read the times as those of a clinic by day: 1:30 is 13:30, and 12:00 am is noon."""
    first, last = shift.start, shift.end
    start, end = cells.start_before(first, last), last.seconds
    if first.half == "a" and start < HOUR and (end > NOON or (not last.half and end > start)):
        start += NOON
    if last.half == "a" and end < HOUR and _NIGHT_ENDS <= start < NOON:
        end += NOON
    if first.is_open and last.is_open:
        early = start < _NIGHT_ENDS and end <= 11 * HOUR
        if start < end and (early or (start < 6 * HOUR and end <= 9 * HOUR)):
            return start + NOON, end + NOON
    if first.is_open and start < _NIGHT_ENDS and start + NOON < end:
        start += NOON
    twelve_hour = first.half or first.seconds < 13 * HOUR
    may_be_pm = last.is_open and twelve_hour and (end <= 7 * HOUR or first.half == "p")
    if may_be_pm and end < start < end + NOON <= start + 10 * HOUR:
        end += NOON
    return start, cells.as_end(start, end)


def _decimal_fault(shift: _Shift) -> tuple[str, str] | None:
    times = {"start": shift.start.text, "end": shift.end.text}
    unclear = {column: text for column, text in times.items() if _DECIMAL.fullmatch(text)}
    if not unclear:
        return None
    return next(iter(unclear)), message(
        "{text} could be hours and minutes, or a decimal number of hours. Write a time as "
        "HH:MM, such as 08:30.",
        text=listing(list(unclear.values())),
    )


def _implausible(start: int, end: int) -> tuple[str, str] | None:
    """Give the cell and the advice for a shift by night or too long. Other faults come later."""
    if not start < end <= cells.DAY_SECONDS:
        return None
    cure = message(
        "Correct the time. If it is right, widen the week in params.yaml, as in "
        '`week: {{start: "00:00", end: "24:00"}}`.'
    )
    if start < _NIGHT_ENDS:
        advice = message("this shift starts at night, at {time}.", time=clock(start // 60))
        return "start", advice + " " + cure
    if end - start > _LONGEST_SHIFT:
        advice = message("this shift lasts {hours:number} hours.", hours=(end - start) / HOUR)
        return "end", advice + " " + cure
    return None
