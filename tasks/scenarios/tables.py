"""A hospital's tables as text that can be changed, then read by the one reader of tables."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from minga.errors import InputError, Problem
from minga.files import tidy
from minga.ingest import COLUMNS, Findings, Ingested, fold, grouped
from minga.ingest.columns import language_of
from minga.ingest.layouts import TextTable, find_tables, join_tables
from minga.params import Params


class EditableTables:
    """The tables as text to edit. Rows keep their numbers, so messages point into users' files."""

    def __init__(self, folder: Path, replacements: Mapping[str, Path], params: Params) -> None:
        """Read the tables. Raises InputError if one cannot be found in its file."""
        self.findings = Findings()
        found = find_tables(folder, params, self.findings, replacements)
        self._texts = {table: text for table, text in found.items() if text}
        self._added: dict[str, list[TextTable]] = {}
        self._language = language_of(params.aliases)
        if self.findings.errors:
            raise InputError(grouped(self.findings.errors))

    def headings(self, table: str) -> Collection[str]:
        """List the columns that a table has."""
        return self._texts[table].headings

    def cells(self, table: str, column: str) -> list[str]:
        """List a column's filled cells."""
        rows = (row for text in self._parts(table) for row in text.rows.values())
        return [row[column] for row in rows if row.get(column)]

    def remove(self, table: str, column: str, names: Iterable[str]) -> dict[int, dict[str, str]]:
        """Remove the rows that have one of the names, however it is spelled, and return them."""
        rows = self._texts[table].rows if table in self._texts else {}
        keys = {fold(name) for name in names}
        removed = {n: row for n, row in rows.items() if fold(row.get(column, "")) in keys}
        for number in removed:
            del rows[number]
        return removed

    def add(self, table: str, row: Mapping[str, object], origin: str) -> None:
        """Add a row. Messages about it name `origin` in place of a file."""
        filled = {column: str(cell) for column, cell in row.items() if cell not in (None, "")}
        translate, columns = self._language.translate, COLUMNS[table]
        for name in filled.keys() & columns.keys():
            filled[name] = translate(tidy(filled[name]), columns[name].cells.words)
        added = TextTable(origin, {column: column for column in filled}, {2: filled})
        self._added.setdefault(table, []).append(added)

    def warn(self, table: str, advice: str, numbers: Iterable[int]) -> None:
        """Warn of some of a table's rows, in the files that they came from."""
        self.findings.warnings.extend(
            Problem(part.source, advice, part.sheet_rows(rows))
            for part, rows in self._texts[table].by_source(numbers)
        )

    def read(self, params: Params) -> Ingested:
        """Build the hospital. Raises InputError with the faults of changes and tables together."""
        from minga.ingest.tables import build_hospital  # polars and pandera are slow to import.

        texts = {table: join_tables(self._parts(table)) for table in self._texts | self._added}
        try:
            hospital = build_hospital(texts, params, self.findings)
        except InputError as error:
            raise InputError(self._without_added_rows(error.problems)) from None
        warnings = self._without_added_rows(grouped(self.findings.warnings))
        return Ingested(hospital, warnings, self.findings.account)

    def _parts(self, table: str) -> list[TextTable]:
        read = [self._texts[table]] if table in self._texts else []
        return [*read, *self._added.get(table, ())]

    def _without_added_rows(self, problems: Iterable[Problem]) -> tuple[Problem, ...]:
        """Drop the row numbers of added rows, which are in no file."""
        origins = {text.source for texts in self._added.values() for text in texts}
        return grouped(replace(p, rows=()) if p.file in origins else p for p in problems)
