"""Names that differ only in case, accents or spaces are one name, with one spelling."""

from collections import Counter
from dataclasses import replace

import polars as pl

from minga.ingest.findings import Findings
from minga.ingest.tables.schemas import COLUMNS
from minga.ingest.tables.table import Table
from minga.ingest.words import fold

_AUTHORITY = ("specialties", "doctors", "availability", "boxes", "relations", "pins", "procedures")
"""A name is spelled as in the first of these tables that has it."""


def unify_spellings(tables: dict[str, Table], findings: Findings) -> dict[str, Table]:
    chosen: dict[tuple[str, str], str] = {}
    for name in _AUTHORITY:
        chosen = _commonest(tables[name]) | chosen
    return {name: _respell(table, chosen, findings) for name, table in tables.items()}


def _name_columns(table: Table) -> dict[str, str]:
    return {name: column.names for name, column in COLUMNS[table.name].items() if column.names}


def _commonest(table: Table) -> dict[tuple[str, str], str]:
    """Ties go to accents, then to mixed case, then to the alphabet: never to the rows' order."""
    uses = Counter(
        (of, name)
        for column, of in _name_columns(table).items()
        for _, name in table.names_in(column)
    )

    def rank(use: tuple[str, str]) -> tuple[int, bool, bool, bool, str]:
        name = use[1]
        return -uses[use], name.isascii(), name.islower(), name.isupper(), name

    return {(of, fold(name)): name for of, name in sorted(uses, key=rank, reverse=True)}


def _respell(table: Table, chosen: dict[tuple[str, str], str], findings: Findings) -> Table:
    frame = table.frame
    for column, of in _name_columns(table).items():
        changes = {}
        for row, name in table.names_in(column):
            if (spelling := chosen[of, fold(name)]) != name:
                changes[name] = spelling
                findings.warnings.append(table.problem(f"read as {spelling}.", [row], column, name))
        if changes and frame[column].dtype == pl.String:
            frame = frame.with_columns(pl.col(column).replace(changes))
        elif changes:
            frame = frame.with_columns(pl.col(column).list.eval(pl.element().replace(changes)))
    return replace(table, frame=frame)
