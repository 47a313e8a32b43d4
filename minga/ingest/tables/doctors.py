"""Doctors, from their shifts and their row of the doctors table."""

from dataclasses import replace
from itertools import groupby
from typing import Any

from minga.domain import Doctor, list_periods
from minga.ingest.columns import Row
from minga.ingest.findings import Findings
from minga.ingest.tables.availability import AvailabilityRow, merge_rows
from minga.ingest.tables.parsed_table import ParsedTable
from minga.translation import message


def build_doctors(
    available: list[AvailabilityRow], tables: dict[str, ParsedTable], year: int, findings: Findings
) -> tuple[Doctor, ...]:
    """Build each doctor who has availability, sorted by name."""
    availability, table = tables["availability"], tables["doctors"]
    listed = {row["doctor"]: row for row in table.rows()}
    incomplete = _doctors_with_faults(availability)
    doctors = []
    several: dict[bool, list[AvailabilityRow]] = {}
    for name, group in groupby(sorted(available, key=lambda s: s.doctor), key=lambda s: s.doctor):
        shifts, row = list(group), listed.get(name)
        specialty, *others = _specialties(shifts, row) or [""]
        if others:
            several.setdefault(bool(row), []).extend(shifts)
        doctor = Doctor(name, specialty, merge_rows(shifts, year), affinity=tuple(sorted(others)))
        if row:
            doctor = _with_details(doctor, table.fields(row))
            if name not in incomplete:
                _check_procedures(doctor, row, table, year, findings)
        doctors.append(doctor)
    for is_listed, rows in several.items():
        advice = message(
            "a doctor listed under several specialties belongs to the one {basis}, and likes "
            "the others: {doctors}. If a name stands for different people, tell them apart.",
            basis=message("in the doctors table") if is_listed else message("with most blocks"),
            doctors=", ".join(dict.fromkeys(each.doctor for each in rows)),
        )
        findings.warnings.append(availability.problem(advice, (each.number for each in rows)))
    return tuple(doctors)


def _doctors_with_faults(availability: ParsedTable) -> set[str]:
    """Find the doctors whose week is not fully known, because one of their rows is wrong."""
    return {row["doctor"] for row in availability.rows() if not availability.is_valid(row, *row)}


def _specialties(available: list[AvailabilityRow], row: Row | None) -> list[str]:
    """List a doctor's specialties, their own first: the listed one, or that with most blocks."""
    blocks: dict[str, set[tuple[int, int]]] = {}
    for each in available:
        if each.specialty:
            blocks.setdefault(each.specialty, set()).update((each.day, b) for b in each.blocks)
    ranked = sorted(blocks, key=lambda name: (-len(blocks[name]), name))
    return list(dict.fromkeys([row["specialty"], *ranked])) if row else ranked


def _with_details(doctor: Doctor, fields: dict[str, Any]) -> Doctor:
    """Add the doctors table's fields. Its affinities join those that availability implies."""
    liked = {*doctor.affinity, *fields.get("affinity", ())} - {doctor.specialty}
    return replace(replace(doctor, **fields), affinity=tuple(sorted(liked)))


def _check_procedures(
    doctor: Doctor, row: Row, table: ParsedTable, year: int, findings: Findings
) -> None:
    """Require room for the procedures in some period, in rows that occur every week."""
    weeks = (period.workdays for period in list_periods(doctor, year))
    open_blocks = max(
        sum(len(day.blocks) - len(day.no_procedures) for day in week if day.recurrence.is_weekly)
        for week in weeks
    )
    if doctor.procedure_blocks > open_blocks:
        advice = message(
            "{doctor} has only {open_blocks} blocks open to procedures. Lower this number, or "
            "open more of their time to procedures.",
            doctor=doctor.name,
            open_blocks=open_blocks,
        )
        if not all(day.recurrence.is_weekly for day in doctor.workdays):
            advice += " " + message("Procedures fall only in rows that occur every week.")
        findings.errors.append(table.cell_problem(advice, row["row"], "procedure_blocks"))
