"""Checks that each name which one table uses is known from another."""

from collections.abc import Collection

from minga.ingest.findings import Findings
from minga.ingest.tables.table import Table
from minga.ingest.words import Hints

_DEFINED_IN = {
    "doctor": ("doctors", "availability"),
    "box": ("boxes",),
    "specialty": ("specialties", "doctors", "availability"),
}
_USES = (
    ("boxes", "equipped_for", "specialty"),
    ("boxes", "only_for", "specialty"),
    ("boxes", "owners", "specialty"),
    ("doctors", "affinity", "specialty"),
    ("relations", "first", "specialty"),
    ("relations", "second", "specialty"),
    ("pins", "doctor", "doctor"),
    ("pins", "box", "box"),
    ("procedures", "doctor", "doctor"),
)


def known_names(tables: dict[str, Table], of: str) -> list[str]:
    return sorted({name for table in _DEFINED_IN[of] for name in _names(tables[table], of)})


def check_references(tables: dict[str, Table], findings: Findings) -> None:
    """Checks against a table that could not be read are skipped: every name would fail."""
    for table, column, of in _USES:
        known = set(known_names(tables, of))
        if known and all(tables[name].readable for name in _DEFINED_IN[of]):
            hint = Hints(known)
            advice = f"Correct the name, or add it to the {_DEFINED_IN[of][0]} table."
            for name, rows in _unknown(tables[table], column, known).items():
                message = f"there is no such {of}.{hint(name)} {advice}"
                findings.errors.append(tables[table].problem(message, rows, column, name))
    if tables["availability"].readable and tables["doctors"].readable:
        _check_specialty_given(tables["availability"], tables["doctors"], findings)
        _warn_of_idle_doctors(tables["availability"], tables["doctors"], findings)
        _warn_of_idle_specialties(tables, findings)
        _warn_of_unlisted_procedures(tables["procedures"], tables["doctors"], findings)


def _names(table: Table, column: str) -> set[str]:
    return {name for _, name in table.names_in(column)}


def _unknown(table: Table, column: str, known: Collection[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, name in table.names_in(column):
        if name not in known:
            rows.setdefault(name, []).append(row)
    return rows


def _check_specialty_given(availability: Table, doctors: Table, findings: Findings) -> None:
    listed = _names(doctors, "doctor")
    if not listed and "specialty" not in availability.text.headings:
        advice = "no doctor has a specialty. Add this column, or fill in a doctors table."
        findings.errors.append(availability.problem(advice, (), "specialty"))
        return
    placed = listed | {
        row["doctor"]
        for row in availability.rows()
        if row["specialty"] or not availability.sound(row, "specialty")
    }
    hint = Hints(listed)
    for name, rows in _unknown(availability, "doctor", placed).items():
        message = (
            f"this doctor has no specialty.{hint(name)} "
            "Correct the name, add it to the doctors table, or give a specialty here."
        )
        findings.errors.append(availability.problem(message, rows, "doctor", name))


def _warn_of_idle_doctors(availability: Table, doctors: Table, findings: Findings) -> None:
    working = _names(availability, "doctor")
    hint = Hints(working - _names(doctors, "doctor"))
    for name, rows in _unknown(doctors, "doctor", working).items():
        message = f"has no availability, and is left out.{hint(name)}"
        findings.warnings.append(doctors.problem(message, rows, "doctor", name))


def _warn_of_unlisted_procedures(procedures: Table, doctors: Table, findings: Findings) -> None:
    listed = _names(procedures, "doctor")
    rows = [r["row"] for r in doctors.rows() if r["procedure_blocks"] and r["doctor"] not in listed]
    if listed and rows:
        message = f"doctors who are not in {procedures.text.source} do procedures in any shift."
        findings.warnings.append(doctors.problem(message, rows))


def _warn_of_idle_specialties(tables: dict[str, Table], findings: Findings) -> None:
    """A misspelled row would otherwise leave the real specialty without its rules."""
    specialties = tables["specialties"]
    staffed = _names(tables["doctors"], "specialty") | _names(tables["availability"], "specialty")
    nearest = Hints(staffed - _names(specialties, "specialty"))
    for row in specialties.rows():
        if (name := row["specialty"]) and name not in staffed:
            hint = nearest(name)
            if hint or row["min_boxes"]:
                message = f"no doctor has this specialty, yet it gets its min_boxes.{hint}"
                findings.warnings.append(specialties.cell_problem(message, row["row"], "specialty"))
