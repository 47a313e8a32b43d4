"""Checks each table's values against a pandera schema made from its columns' declarations."""

from dataclasses import replace
from functools import cache

import pandera.polars as pa
import polars as pl
from pandera.config import ValidationDepth, config_context
from pandera.errors import SchemaErrors

from minga.errors import Problem
from minga.ingest.columns import COLUMNS, Check, Column
from minga.ingest.findings import Findings
from minga.ingest.tables.parsed_table import ParsedTable, dtype_of
from minga.translation import message


def validate_table(table: ParsedTable, findings: Findings) -> ParsedTable:
    """Report each cell that fails the schema, and add it to the table's faults."""
    if table.frame.is_empty():
        return table
    # An optional column with no value has no fault, and pandera takes a while over each column.
    names = tuple(
        name
        for name, column in COLUMNS[table.name].items()
        if column.required or table.frame[name].count()
    )
    try:
        # Environment variables meant for other programs can switch pandera off.
        with config_context(
            validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA
        ):
            _schema(table.name, names).validate(table.frame, lazy=True)
    except SchemaErrors as errors:
        faults, numbers = set(table.faults), list(table.text.rows)
        for column, check, index in errors.failure_cases.select("column", "check", "index").rows():
            cell = (numbers[index], column)
            if cell not in faults and not _is_name_alone(table, *cell):
                faults.add(cell)
                findings.errors.append(_explain(table, check, index, *cell))
        return replace(table, faults=frozenset(faults))
    return table


def _is_name_alone(table: ParsedTable, row: int, column: str) -> bool:
    """Tell whether this is a name alone in the procedures table: a doctor with no open time."""
    filled = {name for name, cell in table.text.rows[row].items() if cell}
    return table.name == "procedures" and column != "doctor" and filled == {"doctor"}


def _explain(table: ParsedTable, check: str, index: int, row: int, column: str) -> Problem:
    if check == "field_uniqueness":
        name = table.frame[column][index]
        return table.problem(
            message("this {column} is listed twice. Keep one row.", column=column),
            [row],
            column,
            name,
        )
    if check == "not_nullable":
        return table.cell_problem(
            message("this cell is empty. Fill it in, or delete the row."), row, column
        )
    # pandera gives back a check's advice as plain text, which cannot be translated.
    declared = COLUMNS[table.name][column]
    advice = [_range_advice(declared), *(each.advice for each in declared.checks)]
    return table.cell_problem(next((text for text in advice if text == check), check), row, column)


@cache
def _schema(table: str, names: tuple[str, ...]) -> pa.DataFrameSchema:
    columns = {
        name: pa.Column(
            dtype_of(column),
            [*_range_checks(column), *(_row_check(name, check) for check in column.checks)],
            nullable=not column.required,
            unique=column.unique,
        )
        for name, column in COLUMNS[table].items()
        if name in names
    }
    return pa.DataFrameSchema(columns, name=table)


def _range_checks(column: Column) -> list[pa.Check]:
    if not column.cells.between:
        return []
    least, most = column.cells.between

    def passes(data: pa.PolarsData) -> pl.LazyFrame:
        cell = pl.col(data.key)
        fits = cell.is_between(least, most)
        return data.lazyframe.select(fits & (cell % 1 == 0) if column.cells.type is int else fits)

    return [pa.Check(passes, error=str(_range_advice(column)))]


def _range_advice(column: Column) -> str:
    if not column.cells.between:
        return ""
    least, most = column.cells.between
    if column.cells.type is int:
        return message("write a whole number from {least} to {most}.", least=least, most=most)
    return message("write a number from {least} to {most}.", least=least, most=most)


def _row_check(column: str, check: Check) -> pa.Check:
    def passes(data: pa.PolarsData) -> pl.LazyFrame:
        rows = data.lazyframe.collect().iter_rows(named=True)
        return pl.LazyFrame({column: [row[column] is None or check.holds(row) for row in rows]})

    return pa.Check(passes, error=str(check.advice))
