"""Counts the hours of availability that were written, merged, added and read."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from minga.ingest.advice import line_to_add
from minga.ingest.columns import Row
from minga.ingest.columns.cells import HOUR
from minga.ingest.findings import Findings, HoursSetAside
from minga.ingest.tables.availability import AvailabilityRow
from minga.ingest.tables.parsed_table import ParsedTable
from minga.ingest.tables.recurrences import DATE_COLUMNS
from minga.translation import join, message


@dataclass(frozen=True)
class _DoctorHours:
    """One doctor's time, in seconds, before and after their rows are merged."""

    doctor: str
    written: int
    kept: int
    overlapping: list[int]
    """The records that overlap another."""


def count_hours(
    availability: ParsedTable, read: list[AvailabilityRow], block_minutes: int, findings: Findings
) -> None:
    """Add the hours of a table with no faults to the account, and warn of those lost by merging.

    A row counts once, on however many dates it occurs.
    """
    frame, numbers = availability.frame, {row.number for row in read}
    in_order = frame.sort("doctor", "day", *DATE_COLUMNS, "start").iter_rows(named=True)
    rows = [row for row in in_order if row["row"] in numbers]
    hours = [_count(doctor, shifts) for doctor, shifts in groupby(rows, lambda row: row["doctor"])]
    account = findings.account
    account.shifts_written += len(rows)
    account.hours_written += sum(each.written for each in hours) / HOUR
    blocks = len({(r.doctor, r.day, r.recurrence, block) for r in read for block in r.blocks})
    account.hours_read = blocks * block_minutes / 60
    account.hours_added = account.hours_read - sum(each.kept for each in hours) / HOUR
    if merged := [each for each in hours if each.overlapping]:
        _report_merged(availability, sorted(merged, key=lambda h: h.kept - h.written), findings)


def _count(doctor: str, rows: Iterable[Row]) -> _DoctorHours:
    written, kept, overlapping = 0, 0, []
    for _, day in groupby(rows, lambda row: [row[name] for name in ("day", *DATE_COLUMNS)]):
        latest: Row = {"end": 0}
        for row in day:
            written += row["end"] - row["start"]
            kept += max(row["end"] - max(row["start"], latest["end"]), 0)
            if row["start"] < latest["end"]:
                overlapping += [latest["row"], row["row"]]
            latest = row if row["end"] > latest["end"] else latest
    return _DoctorHours(doctor, written, kept, overlapping)


def _report_merged(table: ParsedTable, merged: list[_DoctorHours], findings: Findings) -> None:
    """Name each doctor whose rows overlap, first those who lose most."""
    lost = sum(hours.written - hours.kept for hours in merged) / HOUR
    each = (
        message(
            "{doctor} ({written:number} hours written, {kept:number} kept)",
            doctor=hours.doctor,
            written=hours.written / HOUR,
            kept=hours.kept / HOUR,
        )
        for hours in merged
    )
    advice = message(
        "overlapping or repeated rows under one name were merged, which loses {lost:number} "
        "hours: {who}. If a name stands for several people, number the names, or say how many in "
        "a people column, or list it in params.yaml, as in {setting}.",
        lost=lost,
        who=join(", ", each),
        setting=line_to_add("availability", teams=[merged[0].doctor]),
    )
    problem = table.problem(advice, (number for hours in merged for number in hours.overlapping))
    findings.warnings.append(problem)
    reason = message("overlapping or repeated rows under one name")
    rows = tuple(sorted(set(problem.rows)))
    findings.account.set_aside.append(HoursSetAside(problem.file, reason, rows, lost))
