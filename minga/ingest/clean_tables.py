"""Writes the tables as Minga read them: plain CSV files that need no mapping and no alias."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from minga.domain import clock
from minga.files import write_csv
from minga.ingest.columns import COLUMNS, TIME, Column, Row


def write_clean_tables(
    records: Mapping[str, Sequence[Row]], folder: Path, separator: str = ","
) -> None:
    """Write a file for each table that has rows, with the columns that say something."""
    for table, rows in records.items():
        columns = {
            name: column
            for name, column in COLUMNS[table].items()
            if not column.multiplies
            and (column.required or any(row[name] not in (None, column.default) for row in rows))
        }
        if rows:
            cells = ([_cell(row[name], column) for name, column in columns.items()] for row in rows)
            write_csv(folder / f"{table}.csv", columns, cells, separator)


def _cell(value: object, column: Column) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) and column.cells is TIME:
        return clock(value // 60) + (f":{value % 60:02}" if value % 60 else "")
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return "|".join(value) if isinstance(value, list) else value
