"""A table of typed values, parsed from its text as its columns' declarations say."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

import polars as pl

from minga.errors import Problem
from minga.ingest.columns import COLUMNS, RANGE, TIMETABLES, Column, Row, cells
from minga.ingest.findings import Findings, spread
from minga.ingest.layouts import TextTable, one_week
from minga.ingest.tables.dates import read_dates
from minga.ingest.tables.shift_times import settle_times
from minga.params import Params
from minga.translation import as_message

_DTYPES: dict[type, pl.DataType] = {
    str: pl.String(),
    bool: pl.Boolean(),
    int: pl.Int64(),
    float: pl.Float64(),
    tuple: pl.List(pl.String),
}


@dataclass(frozen=True)
class ParsedTable:
    """One table's values, with the text that they came from."""

    name: str
    text: TextTable
    frame: pl.DataFrame
    """Every column of the schema, and `row`: the number that a spreadsheet shows."""
    faults: frozenset[tuple[int, str]] = frozenset()
    """The cells already reported, by row and column, so that one slip gives one error."""
    readable: bool = True

    def rows(self) -> Iterator[Row]:
        """Yield each row's values by column."""
        return self.frame.iter_rows(named=True)

    def is_valid(self, row: Row, *columns: str) -> bool:
        """Tell whether no error has been reported in these cells of a row."""
        return not any((row["row"], column) in self.faults for column in columns)

    def fields(self, row: Row) -> dict[str, Any]:
        """Give a row's valid cells as the fields of a Box, a Doctor or a Specialty."""
        return {
            "name" if column.unique else name: column.cells.to_field(row[name])
            for name, column in COLUMNS[self.name].items()
            if self.is_valid(row, name) and not (column.of_today or column.multiplies)
        }

    def names_in(self, column: str) -> list[tuple[int, str]]:
        """List each name in a column of names or of lists, with its row's number."""
        return [
            (number, name)
            for number, value in self.frame.select("row", column).iter_rows()
            for name in ([value] if isinstance(value, str) else value or ())
        ]

    def problem(
        self, message: str, rows: Iterable[int], column: str | None = None, value: str | None = None
    ) -> Problem:
        """Place a message at some rows, with the row numbers and heading that the user sees."""
        numbers = tuple(rows)
        if self.text.parts and numbers:
            parts = (
                (replace(self, text=part), in_part)
                for part, in_part in self.text.by_source(numbers)
            )
            return spread(
                [part.problem(message, in_part, column, value) for part, in_part in parts]
            )
        heading = column and self.text.headings.get(self._written_under(column), column)
        if self.text.origins and numbers and column in ("start", "end"):
            heading = self.text.origins[numbers[0]][1] or heading
        return Problem(self.text.source, message, self.text.sheet_rows(numbers), heading, value)

    def cell_problem(self, message: str, row: int, column: str) -> Problem:
        """Place a message at one cell, quoting what was typed in it."""
        if self.text.parts:
            part, row_in_part = self.text.parts[row]
            return replace(self, text=part).cell_problem(message, row_in_part, column)
        typed = self.text.rows[row].get(self._written_under(column))
        return self.problem(message, [row], column, typed or None)

    def _written_under(self, column: str) -> str:
        return RANGE if column in ("start", "end") and RANGE in self.text.headings else column


def parse_table(name: str, text: TextTable, params: Params, findings: Findings) -> ParsedTable:
    """Parse every cell. An empty one takes its default; a faulty one is reported, and left null."""
    columns = COLUMNS[name]
    defaults = {column: _default(spec, params) for column, spec in columns.items()}
    values: dict[str, list[Any]] = {column: [] for column in columns}
    dates = read_dates(name, text, params)
    faults = dict(dates.faults)
    for number, written in text.rows.items():
        row = written | dates.cells.get(number, {})
        for column in columns:
            try:
                value = _parse_cell(name, column, row)
                value = defaults[column] if value is None else value
            except cells.CellError as error:
                value, faults[number, column] = None, as_message(error)
            values[column].append(value)
    if "end" in columns:
        times = zip(values["start"], values["end"], strict=True)
        values["end"] = [None if end is None else cells.as_end(start, end) for start, end in times]
    warnings = {}
    if name in TIMETABLES:
        warnings = _settle_times(text, params, values, faults)
    frame = pl.DataFrame(
        [pl.Series("row", list(text.rows), pl.Int64)]
        + [pl.Series(column, values[column], dtype_of(spec)) for column, spec in columns.items()]
    )
    table = ParsedTable(name, text, frame, frozenset(faults) | dates.follow_ons)
    if dates.is_one_week:
        findings.warnings.append(table.problem(one_week(text.source, []).message, text.rows))
    findings.errors.extend(table.cell_problem(advice, *cell) for cell, advice in faults.items())
    for number, advice in warnings.items():
        row = text.rows[number]
        typed = row.get(RANGE) or f"{row['start']} - {row['end']}"
        findings.warnings.append(table.problem(advice, [number], "start", typed))
    return table


def _settle_times(
    text: TextTable,
    params: Params,
    values: dict[str, list[Any]],
    faults: dict[tuple[int, str], str],
) -> dict[int, str]:
    """Put the plausible times in `values`, add to `faults`, and return the warnings by row."""
    settled = settle_times(text.rows, params.week)
    faults.update(settled.faults)
    for index, number in enumerate(text.rows):
        if number in settled.times:
            values["start"][index], values["end"][index] = settled.times[number]
    return settled.warnings


def dtype_of(column: Column) -> pl.DataType:
    """Choose a column's type in a frame. Counts are floats there, so that 1.5 can be refused."""
    return _DTYPES[float if column.cells.between else column.cells.type]


def _default(column: Column, params: Params) -> object:
    return attrgetter(column.default_setting)(params) if column.default_setting else column.default


def _parse_cell(table: str, column: str, row: Mapping[str, str]) -> object:
    if column in ("start", "end") and row.get(RANGE):
        start, end = cells.time_range(cells.require_intact(row[RANGE]))
        return start if column == "start" else end
    text = row.get(column)
    if COLUMNS[table][column].of_today:
        return text or None
    return COLUMNS[table][column].cells.parse(cells.require_intact(text)) if text else None
