"""Makes the tables agree on names and specialties, before their cells are parsed."""

from collections.abc import Mapping

from minga.errors import Problem
from minga.ingest.findings import Findings
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.names import fold
from minga.translation import message


def reconcile(texts: Mapping[str, TextTable | None], findings: Findings) -> None:
    """Give each doctor and box one name in all the tables, and settle whose specialties hold."""
    tables = {name: text for name, text in texts.items() if text}
    for home, column in (("doctors", "doctor"), ("availability", "doctor"), ("boxes", "box")):
        if home in tables and tables[home].other_names:
            _rename(tables[home], column, list(tables.values()))
    if "availability" in tables and "doctors" in tables:
        _prefer_listed_specialties(tables["availability"], tables["doctors"], findings)


def _rename(home: TextTable, column: str, tables: list[TextTable]) -> None:
    """Replace an id or a short name with the name that `home` has for it."""
    known = {fold(row[column]) for row in home.rows.values()}
    names = {
        k: name for k, name in home.other_names.items() if k not in known and fold(name) in known
    }
    for table in tables:
        for row in table.rows.values():
            if row.get(column):
                row[column] = names.get(fold(row[column]), row[column])


def _prefer_listed_specialties(
    availability: TextTable, doctors: TextTable, findings: Findings
) -> None:
    """Take a department or a title as the specialty only of doctors who are not listed with one."""
    listed = {fold(row["doctor"]): fold(row["specialty"]) for row in doctors.rows.values()}
    advice = message("the doctors table gives another specialty, and that one was taken.")
    for number, row in availability.rows.items():
        part, number_in_part = availability.parts.get(number, (availability, number))
        if part.specialty_is_guessed and row.get("specialty") and fold(row["doctor"]) in listed:
            if fold(row["specialty"]) != listed[fold(row["doctor"])]:
                rows, heading = part.sheet_rows([number_in_part]), part.headings["specialty"]
                findings.warnings.append(Problem(part.source, advice, rows, heading))
            row["specialty"] = ""
