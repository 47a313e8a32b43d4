"""A hospital's tables as text that can be changed, then read by the one reader of tables."""

import csv
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.errors import InputError, Problem
from minga.ingest import Findings, Ingested, fold, grouped, read_hospital
from minga.ingest.layouts import TextTable, find_tables
from minga.params import Params, TablesParams


class Tables:
    """The tables as text to edit. Rows keep their numbers, so messages point into users' files."""

    def __init__(self, folder: Path, replacements: Mapping[str, Path], params: Params) -> None:
        """Read the tables. Raises InputError if one cannot be found in its file."""
        self.findings = Findings()
        found = find_tables(folder, params, self.findings, replacements)
        self._texts = {table: text for table, text in found.items() if text}
        self._origins: dict[tuple[str, int], str] = {}
        if self.findings.errors:
            raise InputError(grouped(self.findings.errors))

    def source(self, table: str) -> str:
        """Name the file, and the sheet, that a table came from."""
        return self._texts[table].source

    def headings(self, table: str) -> Collection[str]:
        """List the columns that a table has."""
        return self._texts[table].headings

    def cells(self, table: str, column: str) -> list[str]:
        """List a column's filled cells."""
        rows = self._texts[table].rows.values() if table in self._texts else ()
        return [row[column] for row in rows if row.get(column)]

    def remove(self, table: str, column: str, names: Iterable[str]) -> dict[int, dict[str, str]]:
        """Empty the rows that have one of the names, however it is spelled, and return them."""
        rows = self._texts[table].rows if table in self._texts else {}
        keys = {fold(name) for name in names}
        removed = {n: row for n, row in rows.items() if row and fold(row[column]) in keys}
        rows.update({number: {} for number in removed})
        return removed

    def add(self, table: str, row: Mapping[str, object], origin: str) -> None:
        """Add a row. Messages about it name `origin` in place of a file."""
        text = self._texts.setdefault(table, TextTable(origin, {}, {}))
        filled = {column: str(cell) for column, cell in row.items() if cell not in (None, "")}
        text.headings.update({column: column for column in filled if column not in text.headings})
        number = max(text.rows, default=1) + 1
        text.rows[number] = filled
        self._origins[table, number] = origin

    def read(self, params: Params) -> Ingested:
        """Build the hospital. Raises InputError with the faults of changes and tables together."""
        # The text has been through the tables' settings, and they must not touch added rows.
        plain = params.model_copy(update={"tables": TablesParams()})
        with TemporaryDirectory(prefix="minga-") as folder:
            for table, text in self._texts.items():
                _write(Path(folder, f"{table}.csv"), text)
            try:
                ingested = read_hospital(Path(folder), plain)
            except InputError as error:
                self.findings.errors.extend(self._traced(error.problems))
        if self.findings.errors:
            raise InputError(grouped(self.findings.errors))
        warnings = grouped([*self.findings.warnings, *self._traced(ingested.warnings)])
        return replace(ingested, warnings=warnings)

    def _traced(self, problems: Iterable[Problem]) -> Iterable[Problem]:
        for problem in problems:
            table = Path(problem.file).stem
            added = {
                n: self._origins[table, n] for n in problem.rows if (table, n) in self._origins
            }
            yield from (replace(problem, file=origin, rows=()) for origin in added.values())
            rows = tuple(number for number in problem.rows if number not in added)
            if rows or not added:
                text = self._texts[table]
                yield replace(problem, file=text.source, rows=text.sheet_rows(rows))


def _write(path: Path, text: TextTable) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        file.write("sep=,\n")
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(text.headings.values())
        for number in range(2, max(text.rows, default=1) + 1):
            writer.writerow(text.rows.get(number, {}).get(column) for column in text.headings)
