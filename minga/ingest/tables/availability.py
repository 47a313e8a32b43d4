"""The rows of availability on the grid of blocks: widened, merged, and inside the week."""

from collections.abc import Iterable
from dataclasses import dataclass

from minga.domain import DAYS, EVERY_WEEK, Recurrence, Week, Workday, covering, merge_workdays
from minga.ingest.columns import Row
from minga.ingest.findings import Findings
from minga.ingest.tables.parsed_table import ParsedTable
from minga.ingest.tables.recurrences import DATE_COLUMNS, recurrence_of, rows_in_year
from minga.params import Params, WeekParams
from minga.translation import message

TimeRange = tuple[int, int]
"""A start and an end, in seconds from midnight."""


class ClosedTimes:
    """Finds the times closed to procedures. A doctor in that table has no other open times."""

    def __init__(
        self, procedures: ParsedTable, availability: Iterable[Row], findings: Findings
    ) -> None:
        rows = [row for row in procedures.rows() if procedures.is_valid(row, *row) and row["day"]]
        # A table with faults closes nothing, so that one slip gives one error.
        self._listed = {name for _, name in procedures.names_in("doctor") if not procedures.faults}
        self._open = _by_workday(rows)
        available = _by_workday(availability) if rows else {}
        if outside := [row["row"] for row in rows if _uncovered(row, available)]:
            advice = message("times outside the doctor's availability were left out.")
            findings.warnings.append(procedures.problem(advice, outside))

    def of(self, row: Row) -> list[TimeRange]:
        """List the parts of a row of availability that are closed to procedures."""
        if not row["procedures"]:
            return [(row["start"], row["end"])]
        return _uncovered(row, self._open) if row["doctor"] in self._listed else []


def _by_workday(rows: Iterable[Row]) -> dict[tuple[str, str], list[TimeRange]]:
    """Gather each doctor's times on each day, in order and with overlaps joined."""
    days: dict[tuple[str, str], list[TimeRange]] = {}
    for row in sorted(rows, key=lambda row: row["start"]):
        times = days.setdefault((row["doctor"], row["day"]), [])
        if times and row["start"] <= times[-1][1]:
            times[-1] = (times[-1][0], max(times[-1][1], row["end"]))
        else:
            times.append((row["start"], row["end"]))
    return days


def _uncovered(row: Row, days: dict[tuple[str, str], list[TimeRange]]) -> list[TimeRange]:
    left, start = [], row["start"]
    for first, last in days.get((row["doctor"], row["day"]), ()):
        left.append((start, min(first, row["end"])))
        start = max(start, last)
    return [(first, last) for first, last in (*left, (start, row["end"])) if first < last]


@dataclass(frozen=True)
class AvailabilityRow:
    """One valid row of the availability table, in whole blocks."""

    number: int
    doctor: str
    day: int
    blocks: range
    specialty: str | None
    closed: frozenset[int]
    """Those of the blocks that are closed to procedures."""
    recurrence: Recurrence = EVERY_WEEK


def read_availability(
    availability: ParsedTable, procedures: ParsedTable, params: Params, findings: Findings
) -> list[AvailabilityRow]:
    """Take the rows that have no fault and a date in the year, and widen each to whole blocks."""
    block_minutes = params.week.block_minutes
    block_seconds = block_minutes * 60
    rows: list[Row] = [
        row
        for row in availability.frame.sort("doctor", "day", "start").iter_rows(named=True)
        if availability.is_valid(row, "doctor", "day", "start", "end", "procedures", *DATE_COLUMNS)
    ]
    rows = rows_in_year(availability, rows, params.year, findings)
    if off := [r["row"] for r in rows if r["start"] % block_seconds or r["end"] % block_seconds]:
        advice = message(
            "times off the {block_minutes}-minute grid were widened to whole blocks.",
            block_minutes=block_minutes,
        )
        findings.warnings.append(availability.problem(advice, off))
    closed_times = ClosedTimes(procedures, rows, findings)
    return [
        AvailabilityRow(
            row["row"],
            row["doctor"],
            DAYS.index(row["day"]),
            covering(row["start"], row["end"], block_seconds),
            row["specialty"],
            frozenset(b for times in closed_times.of(row) for b in covering(*times, block_seconds)),
            recurrence_of(row),
        )
        for row in rows
    ]


def widen_week(
    asked: WeekParams, rows: list[AvailabilityRow], availability: ParsedTable, findings: Findings
) -> Week:
    """Widen the week of the settings until it holds every row, and warn if it had to."""
    days = {DAYS.index(day) for day in asked.days}
    hours = covering(*asked.minutes, asked.block_minutes)
    outside = [
        row
        for row in rows
        if row.day not in days or row.blocks[0] not in hours or row.blocks[-1] not in hours
    ]
    spans = [hours, *(row.blocks for row in outside)]
    week = Week(
        tuple(sorted(days | {row.day for row in outside})),
        min(span.start for span in spans),
        max(span.stop for span in spans),
        asked.block_minutes,
    )
    if outside:
        advice = message(
            "rows outside the week widened it to {days}, {time}–{end}.",
            days=", ".join(DAYS[day] for day in week.days),
            time=week.clock(week.start),
            end=week.clock(week.end),
        )
        findings.warnings.append(availability.problem(advice, (row.number for row in outside)))
    return week


def merge_rows(rows: Iterable[AvailabilityRow], year: int) -> tuple[Workday, ...]:
    """Merge one doctor's rows into workdays. A block is closed to procedures if any row says so."""
    workdays = (
        Workday(r.day, tuple(r.blocks), tuple(sorted(r.closed)), r.recurrence) for r in rows
    )
    return merge_workdays(workdays, year)
