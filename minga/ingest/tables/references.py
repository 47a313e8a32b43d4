"""Checks that each name which one table uses is known from another."""

from collections.abc import Collection

from minga.ingest.columns import COLUMNS, defining_columns
from minga.ingest.findings import Findings
from minga.ingest.names import Suggester
from minga.ingest.tables.parsed_table import ParsedTable
from minga.translation import message

_KINDS = {
    "doctor": message("doctor"),
    "specialty": message("specialty"),
    "corridor": message("corridor"),
    "floor": message("floor"),
}


def known_names(tables: dict[str, ParsedTable], kind: str) -> list[str]:
    """List, in order, the names of one kind that the tables define."""
    defining = defining_columns(kind)
    return sorted({name for table, column in defining for name in _names(tables[table], column)})


def check_references(tables: dict[str, ParsedTable], findings: Findings) -> None:
    """Report names that no table defines, and warn of rows that nothing uses."""
    for table in tables.values():
        for name, column in COLUMNS[table.name].items():
            if column.refers_to:
                _check_column(table, name, column.refers_to, tables, findings)
    if tables["availability"].readable and tables["doctors"].readable:
        _check_specialty_given(tables["availability"], tables["doctors"], findings)
        _warn_of_idle_doctors(tables["availability"], tables["doctors"], findings)
        _warn_of_idle_specialties(tables, findings)
        _warn_of_unlisted_procedures(tables["procedures"], tables["doctors"], findings)


def _check_column(
    table: ParsedTable, column: str, kind: str, tables: dict[str, ParsedTable], findings: Findings
) -> None:
    known = set(known_names(tables, kind))
    if not _definitions_were_read(tables, kind, known):
        return
    home, home_column = defining_columns(kind)[0]
    if COLUMNS[home][home_column].unique:
        advice = message("Correct the name, or add it to the {home} table.", home=home)
    else:
        advice = message(
            "Correct the name, or add it to the {home_column} column of the {home} table.",
            home_column=home_column,
            home=home,
        )
    unknown = message("there is no such {kind}.", kind=_KINDS.get(kind, kind))
    hint = Suggester(known)
    for name, rows in _unknown(table, column, known).items():
        text = unknown + hint(name) + " " + advice
        findings.errors.append(table.problem(text, rows, column, name))


def _definitions_were_read(tables: dict[str, ParsedTable], kind: str, known: set[str]) -> bool:
    """Tell whether the names of a kind were all read, so that an unknown one is a new fault."""
    defining = defining_columns(kind)
    if not all(tables[table].readable for table, _ in defining):
        return False
    if any(COLUMNS[table][column].required for table, column in defining):
        return bool(known)
    # An optional column may rightly define nothing, but a faulty cell hides all its names.
    return not any(column == at for table, column in defining for _, at in tables[table].faults)


def _names(table: ParsedTable, column: str) -> set[str]:
    return {name for _, name in table.names_in(column)}


def _unknown(table: ParsedTable, column: str, known: Collection[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, name in table.names_in(column):
        if name not in known:
            rows.setdefault(name, []).append(row)
    return rows


def _check_specialty_given(
    availability: ParsedTable, doctors: ParsedTable, findings: Findings
) -> None:
    listed = _names(doctors, "doctor")
    if availability.text.rows and not listed and "specialty" not in availability.text.headings:
        advice = message("no doctor has a specialty. Add this column, or fill in a doctors table.")
        findings.errors.append(availability.problem(advice, (), "specialty"))
        return
    placed = listed | {
        row["doctor"]
        for row in availability.rows()
        if row["specialty"] or not availability.is_valid(row, "specialty")
    }
    hint = Suggester(listed)
    for name, rows in _unknown(availability, "doctor", placed).items():
        text = message(
            "this doctor has no specialty.{hint} Correct the name, add it to the doctors table, "
            "or give a specialty here.",
            hint=hint(name),
        )
        findings.errors.append(availability.problem(text, rows, "doctor", name))


def _warn_of_idle_doctors(
    availability: ParsedTable, doctors: ParsedTable, findings: Findings
) -> None:
    working = _names(availability, "doctor")
    hint = Suggester(working - _names(doctors, "doctor"))
    for name, rows in _unknown(doctors, "doctor", working).items():
        advice = message("has no availability, and is left out.{hint}", hint=hint(name))
        findings.warnings.append(doctors.problem(advice, rows, "doctor", name))


def _warn_of_unlisted_procedures(
    procedures: ParsedTable, doctors: ParsedTable, findings: Findings
) -> None:
    listed = _names(procedures, "doctor")
    rows = [r["row"] for r in doctors.rows() if r["procedure_blocks"] and r["doctor"] not in listed]
    if listed and rows:
        advice = message(
            "doctors who are not in {source} do procedures in any shift.",
            source=procedures.text.source,
        )
        findings.warnings.append(doctors.problem(advice, rows))


def _warn_of_idle_specialties(tables: dict[str, ParsedTable], findings: Findings) -> None:
    """Warn of listed specialties with no doctor: a misspelled row leaves the real one no rules."""
    specialties = tables["specialties"]
    staffed = _names(tables["doctors"], "specialty") | _names(tables["availability"], "specialty")
    nearest = Suggester(staffed - _names(specialties, "specialty"))
    for row in specialties.rows():
        if (name := row["specialty"]) and name not in staffed:
            hint = nearest(name)
            if hint or row["min_boxes"]:
                advice = message(
                    "no doctor has this specialty, yet it gets its min_boxes.{hint}", hint=hint
                )
                findings.warnings.append(specialties.cell_problem(advice, row["row"], "specialty"))
