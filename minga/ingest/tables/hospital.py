"""The steps from rows of text to a hospital, in order. Each goes on past faults, to find all."""

from collections.abc import Mapping
from dataclasses import replace

from minga.domain import Hospital
from minga.errors import InputError
from minga.ingest.columns import COLUMNS
from minga.ingest.findings import Findings, grouped
from minga.ingest.layouts import TextTable, advise_settings
from minga.ingest.tables.availability import read_availability, widen_week
from minga.ingest.tables.boxes import build_boxes, corridor_floors
from minga.ingest.tables.doctors import build_doctors
from minga.ingest.tables.hours import count_hours
from minga.ingest.tables.interruptions import build_interruptions
from minga.ingest.tables.parsed_table import ParsedTable, parse_table
from minga.ingest.tables.pins import build_pins
from minga.ingest.tables.references import check_references, known_names
from minga.ingest.tables.specialties import build_relations, build_specialties
from minga.ingest.tables.spellings import unify_spellings
from minga.ingest.tables.teams import split_teams
from minga.ingest.tables.validation import validate_table
from minga.params import Params


def build_hospital(
    texts: Mapping[str, TextTable | None], params: Params, findings: Findings
) -> Hospital:
    """Check the tables and join them. Raises InputError if they, or `findings`, have errors."""
    tables = {name: _parse(name, texts, params, findings) for name in COLUMNS}
    tables = unify_spellings(tables, findings)
    tables = {name: validate_table(table, findings) for name, table in tables.items()}
    tables = split_teams(tables, params, findings)
    check_references(tables, findings)
    availability = read_availability(tables["availability"], tables["procedures"], params, findings)
    doctors = build_doctors(availability, tables, params.year, findings)
    pins = build_pins(tables["pins"], doctors, findings)
    floors = corridor_floors(tables["boxes"], findings)
    interruptions = build_interruptions(tables, params, findings)
    if findings.errors:
        raise InputError(advise_settings(grouped(findings.errors), texts))
    count_hours(tables["availability"], availability, params.week.block_minutes, findings)
    for name, table in tables.items():
        findings.account.records[name] = list(table.rows())
        if name in ("availability", "doctors", "specialties"):
            findings.account.count_names(table.text.rows.values())
    specialties = known_names(tables, "specialty")
    return Hospital(
        doctors,
        build_boxes(tables["boxes"], floors),
        build_specialties(tables["specialties"], specialties, params.quotas.min_boxes),
        build_relations(tables["relations"]),
        pins,
        widen_week(params.week, availability, tables["availability"], findings),
        interruptions=interruptions,
    ).in_year(params.year)


def _parse(
    name: str, texts: Mapping[str, TextTable | None], params: Params, findings: Findings
) -> ParsedTable:
    """Parse one table. One that is absent, or could not be read, has no rows."""
    table = parse_table(name, texts.get(name) or TextTable(name, {}, {}), params, findings)
    return replace(table, readable=name not in texts or texts[name] is not None)
