"""The times closed to procedures: by a shift's own column, or by the procedures table."""

from collections.abc import Iterable

from minga.ingest.columns import Row
from minga.ingest.findings import Findings
from minga.ingest.tables.parsed_table import ParsedTable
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
