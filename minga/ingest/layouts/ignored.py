"""Suggests `ignore` for the errors that it would cure, and warns of entries that match nothing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from minga.errors import Problem
from minga.ingest.columns import COLUMNS, Vocabulary
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.mapping import with_hours_to_give
from minga.ingest.names import did_you_mean
from minga.translation import message


def advise_settings(
    problems: Sequence[Problem], texts: Mapping[str, TextTable | None]
) -> list[Problem]:
    """Add, to errors in the cells of some tables, the settings that would cure them."""
    parts = {
        part.source: (table, part)
        for table, text in texts.items()
        if text
        for part, _ in text.by_source(text.rows)
    }
    advised = [_advise_ignoring(p, *parts[p.file]) if p.file in parts else p for p in problems]
    ends = {source: (table, part.headings.get("end")) for source, (table, part) in parts.items()}
    return with_hours_to_give(advised, ends)


def _advise_ignoring(problem: Problem, table: str, text: TextTable) -> Problem:
    """Add the setting that sets a column aside, to an error in one that was once ignored."""
    for name, column in COLUMNS[table].items():
        if column.once_ignored and problem.column == text.headings.get(name, name):
            advice = message(
                "If this column means something else to you, set it aside in params.yaml with "
                "`tables: {{{table}: {{ignore: [{name}]}}}}`.",
                table=table,
                name=name,
            )
            return replace(problem, message=problem.message + " " + advice)
    return problem


def unmatched_ignores(grid: TableGrid, headings: list[str]) -> Iterator[Problem]:
    """Warn of each entry of `ignore` that is neither one of these headings nor a column's name."""
    known = {Vocabulary.key(name) for name in (*headings, *COLUMNS[grid.table])}
    for entry in grid.settings.ignore:
        if Vocabulary.key(entry) not in known and not entry.startswith("#"):
            hint = did_you_mean(entry, headings)
            advice = message(
                "tables.{table}.ignore names {entry}, which heads no column here.{hint}",
                table=grid.table,
                entry=entry,
                hint=hint,
            )
            yield Problem(grid.source, advice)
