"""Names that differ only in case, accents or spaces are one name, with one spelling."""

from collections import Counter
from dataclasses import replace

import polars as pl

from minga.ingest.columns import COLUMNS
from minga.ingest.findings import Findings
from minga.ingest.names import fold
from minga.ingest.tables.parsed_table import ParsedTable
from minga.translation import message

_PRECEDENCE = dict.fromkeys(("specialties", "doctors", *COLUMNS))
"""A name is spelled as in the first of these tables that defines it, or else that uses it."""


def unify_spellings(tables: dict[str, ParsedTable], findings: Findings) -> dict[str, ParsedTable]:
    """Give each name one spelling in all the tables, and warn where that changes a cell."""
    defined: dict[tuple[str, str], str] = {}
    used: dict[tuple[str, str], str] = {}
    for name in _PRECEDENCE:
        own_kinds = {column.defines for column in COLUMNS[name].values()}
        for (kind, key), spelling in _commonest(tables[name]).items():
            (defined if kind in own_kinds else used).setdefault((kind, key), spelling)
    chosen = used | defined
    return {name: _respell(table, chosen, findings) for name, table in tables.items()}


def _name_columns(table: ParsedTable) -> dict[str, str]:
    columns = COLUMNS[table.name].items()
    return {name: column.name_kind for name, column in columns if column.name_kind}


def _commonest(table: ParsedTable) -> dict[tuple[str, str], str]:
    """Choose each name's commonest spelling. Ties go to accents, mixed case, then the alphabet."""
    uses = Counter(
        (kind, name)
        for column, kind in _name_columns(table).items()
        for _, name in table.names_in(column)
    )

    def rank(use: tuple[str, str]) -> tuple[int, bool, bool, bool, str]:
        name = use[1]
        return -uses[use], name.isascii(), name.islower(), name.isupper(), name

    return {(kind, fold(name)): name for kind, name in sorted(uses, key=rank, reverse=True)}


def _respell(
    table: ParsedTable, chosen: dict[tuple[str, str], str], findings: Findings
) -> ParsedTable:
    frame = table.frame
    for column, kind in _name_columns(table).items():
        changes = {}
        for row, name in table.names_in(column):
            if (spelling := chosen[kind, fold(name)]) != name:
                changes[name] = spelling
                findings.warnings.append(
                    table.problem(
                        message("read as {spelling}.", spelling=spelling), [row], column, name
                    )
                )
        if changes and frame[column].dtype == pl.String:
            frame = frame.with_columns(pl.col(column).replace(changes))
        elif changes:
            frame = frame.with_columns(pl.col(column).list.eval(pl.element().replace(changes)))
    return replace(table, frame=frame)
