"""A table of typed values, parsed from text and validated by its pandera schema."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import polars as pl
from pandera.config import ValidationDepth, config_context
from pandera.errors import SchemaErrors

from minga.errors import Problem
from minga.ingest import cells
from minga.ingest.findings import Findings
from minga.ingest.layouts.text_table import RANGE, TextTable
from minga.ingest.tables.schemas import COLUMNS, schema

Row = dict[str, Any]


@dataclass(frozen=True)
class Table:
    name: str
    text: TextTable
    frame: pl.DataFrame
    """Every column of the schema, and `row`: the number that a spreadsheet shows."""
    faults: frozenset[tuple[int, str]] = frozenset()
    """The cells already reported, by row and column, so that one slip gives one error."""
    readable: bool = True

    def rows(self) -> Iterator[Row]:
        return self.frame.iter_rows(named=True)

    def sound(self, row: Row, *columns: str) -> bool:
        return not any((row["row"], column) in self.faults for column in columns)

    def names_in(self, column: str) -> list[tuple[int, str]]:
        """Each name in a column of names or of lists, with its row."""
        return [
            (number, name)
            for number, value in self.frame.select("row", column).iter_rows()
            for name in ([value] if isinstance(value, str) else value or ())
        ]

    def problem(
        self, message: str, rows: Iterable[int], column: str | None = None, value: str | None = None
    ) -> Problem:
        heading = column and self.text.headings.get(self._typed_in(column), column)
        numbers = tuple(rows)
        if self.text.origins and numbers and column in ("start", "end"):
            heading = self.text.origins[numbers[0]][1]
        return Problem(self.text.source, message, self.text.sheet_rows(numbers), heading, value)

    def cell_problem(self, message: str, row: int, column: str) -> Problem:
        typed = self.text.rows[row].get(self._typed_in(column))
        return self.problem(message, [row], column, typed or None)

    def _typed_in(self, column: str) -> str:
        return RANGE if column in ("start", "end") and RANGE in self.text.headings else column


def parse_table(
    name: str, text: TextTable, defaults: Mapping[str, object], findings: Findings
) -> Table:
    """An empty cell takes its default. One that cannot be parsed is reported, and left null."""
    columns = COLUMNS[name]
    values: dict[str, list[Any]] = {column: [] for column in columns}
    faults: dict[tuple[int, str], str] = {}
    for number, row in text.rows.items():
        for column, spec in columns.items():
            try:
                value = _parse_cell(name, column, row)
                value = defaults.get(column, spec.default) if value is None else value
            except cells.CellError as error:
                value, faults[number, column] = None, str(error)
            values[column].append(value)
    if "end" in columns:
        times = zip(values["start"], values["end"], strict=True)
        values["end"] = [None if end is None else cells.as_end(start, end) for start, end in times]
    frame = pl.DataFrame(
        [pl.Series("row", list(text.rows), pl.Int64)]
        + [pl.Series(column, values[column], spec.dtype) for column, spec in columns.items()]
    )
    table = Table(name, text, frame, frozenset(faults))
    findings.errors.extend(table.cell_problem(advice, *cell) for cell, advice in faults.items())
    return table


def _parse_cell(table: str, column: str, row: Mapping[str, str]) -> object:
    if column in ("start", "end") and row.get(RANGE):
        return cells.time_range(cells.intact(row[RANGE]))[column == "end"]
    text = row.get(column)
    return COLUMNS[table][column].parse(cells.intact(text)) if text else None


def validate_table(table: Table, findings: Findings) -> Table:
    """Reports each cell that fails the schema, and adds it to the table's faults."""
    if table.frame.is_empty():
        return table
    try:
        # Environment variables meant for other programs can switch pandera off.
        with config_context(
            validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA
        ):
            schema(table.name).validate(table.frame, lazy=True)
    except SchemaErrors as errors:
        faults, numbers = set(table.faults), list(table.text.rows)
        for column, check, index in errors.failure_cases.select("column", "check", "index").rows():
            cell = (numbers[index], column)
            if cell not in faults and not _says_never(table, *cell):
                faults.add(cell)
                findings.errors.append(_explain(table, check, index, *cell))
        return replace(table, faults=frozenset(faults))
    return table


def _says_never(table: Table, row: int, column: str) -> bool:
    """In the procedures table, a name alone stands for a doctor with no open time."""
    filled = {name for name, cell in table.text.rows[row].items() if cell}
    return table.name == "procedures" and column != "doctor" and filled == {"doctor"}


def _explain(table: Table, check: str, index: int, row: int, column: str) -> Problem:
    if check == "field_uniqueness":
        name = table.frame[column][index]
        return table.problem(f"this {column} is listed twice. Keep one row.", [row], column, name)
    advice = "this cell is empty. Fill it in, or delete the row."
    return table.cell_problem(advice if check == "not_nullable" else check, row, column)
