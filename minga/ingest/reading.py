"""The steps from a folder to a hospital, in order. Each goes on past faults, to find them all."""

import logging
from dataclasses import replace
from pathlib import Path

from minga.domain import Hospital
from minga.errors import InputError, Problem
from minga.ingest.findings import Findings, grouped
from minga.ingest.language import language_of
from minga.ingest.layouts.folder import find_grids
from minga.ingest.layouts.headings import find_table
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.tables.boxes import build_boxes, corridor_floors
from minga.ingest.tables.doctors import build_doctors
from minga.ingest.tables.pins import build_pins
from minga.ingest.tables.references import check_references, known_names
from minga.ingest.tables.schemas import COLUMNS
from minga.ingest.tables.shifts import read_shifts, widen_week
from minga.ingest.tables.specialties import build_relations, build_specialties
from minga.ingest.tables.spellings import unify_spellings
from minga.ingest.tables.table import Table, parse_table, validate_table
from minga.params import Params

log = logging.getLogger(__name__)


def read_folder(folder: Path, params: Params) -> tuple[Hospital, tuple[Problem, ...]]:
    findings, week, min_boxes = Findings(), params.week, params.quotas.min_boxes
    tables = unify_spellings(_read_tables(folder, params, findings), findings)
    tables = {name: validate_table(table, findings) for name, table in tables.items()}
    check_references(tables, findings)
    shifts = read_shifts(tables["availability"], tables["procedures"], week.block_minutes, findings)
    doctors = build_doctors(shifts, tables, findings)
    pins = build_pins(tables["pins"], doctors, findings)
    floors = corridor_floors(tables["boxes"], findings)
    if findings.errors:
        raise InputError(grouped(findings.errors))
    hospital = Hospital(
        doctors,
        build_boxes(tables["boxes"], floors),
        build_specialties(tables["specialties"], known_names(tables, "specialty"), min_boxes),
        build_relations(tables["relations"]),
        pins,
        widen_week(week, shifts, tables["availability"], findings),
    )
    log.info("Read %d doctors and %d boxes", len(doctors), len(hospital.boxes))
    return hospital, grouped(findings.warnings)


def _read_tables(folder: Path, params: Params, findings: Findings) -> dict[str, Table]:
    """All the tables. One that is absent or cannot be read has no rows."""
    grids = find_grids(folder, findings, language_of(params.aliases))
    tables = {}
    for name in COLUMNS:
        text, readable = TextTable(name, {}, {}), name not in grids
        if grid := grids.get(name):
            try:
                text, readable = find_table(grid, name, findings), True
            except InputError as error:
                findings.errors.extend(error.problems)
        table = parse_table(name, text, {"min_boxes": params.quotas.min_boxes}, findings)
        tables[name] = replace(table, readable=readable)
    return tables
