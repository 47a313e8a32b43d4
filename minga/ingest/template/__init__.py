"""The Excel workbook that a hospital fills in: a sheet a table, with help and an example."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from minga.domain import OCCURRENCES, clock
from minga.ingest.columns import (
    CELL_WORDS,
    COLUMNS,
    DATE,
    REQUIRED_TABLES,
    TIME,
    WEEKS,
    Column,
    defining_columns,
)
from minga.ingest.template.text import EXAMPLE, STEPS

_LAST_ROW = 20_000
_TIMES = tuple(clock(minute) for minute in range(24 * 60 + 1) if not (minute % 15 and minute % 20))
_LISTS = {kind: vocabulary.words for kind, vocabulary in CELL_WORDS.items()} | {
    "times": _TIMES,
    "weeks": ("every", "odd", "even", "1st|3rd", "2nd|4th", *OCCURRENCES, "every 2 weeks"),
}
_STYLES = {
    "required": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F4E79", "bottom": 1},
    "optional": {"italic": True, "bg_color": "#DDEBF7", "bottom": 1},
    "date": {"num_format": "yyyy-mm-dd"},
    "text": {"num_format": "@"},
}
Styles = dict[str, Any]


def write_template(path: Path) -> None:
    """Write the workbook. The example has sheets of its own, so that it is never planned."""
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        _write_help(book.add_worksheet("Help"), styles)
        for table in COLUMNS:
            sheet = book.add_worksheet(table)
            _write_headings(sheet, table, styles)
            _write_hints(sheet, table)
        for table in EXAMPLE:
            _write_example(book.add_worksheet(f"Example {table}"), table, styles)
        _write_lists(book.add_worksheet("Lists"), styles)


def _write_help(sheet: Any, styles: Styles) -> None:
    sheet.set_column(0, 2, 18)
    sheet.set_column(3, 3, 110)
    sheet.write_column(0, 0, STEPS)
    sheet.write_row(len(STEPS) + 1, 0, ("sheet", "column", "needed", "holds"), styles["required"])
    lines = (
        (table, name, _need(table, column), column.hint)
        for table, columns in COLUMNS.items()
        for name, column in columns.items()
    )
    for row, line in enumerate(lines, len(STEPS) + 2):
        sheet.write_row(row, 0, line)


def _need(table: str, column: Column) -> str:
    if not column.required:
        return "optional"
    return "always" if table in REQUIRED_TABLES else "in every row"


def _write_headings(sheet: Any, table: str, styles: Styles) -> None:
    """Write the headings, and format names and times as text, or Excel turns 007 into 7."""
    sheet.freeze_panes(1, 0)
    for index, (name, column) in enumerate(COLUMNS[table].items()):
        style = styles["date" if column.cells is DATE else "text"]
        sheet.set_column(index, index, 20, None if column.cells.between else style)
        sheet.write_string(0, index, name, styles["required" if column.required else "optional"])


def _write_hints(sheet: Any, table: str) -> None:
    """Add each column's hint and list. Lists only suggest, since Minga reads more spellings."""
    for index, (name, column) in enumerate(COLUMNS[table].items()):
        source = _choices(table, column)
        offer = {"validate": "list", "source": source} if source else {"validate": "any"}
        hint = {
            "input_title": f"{name} ({'required' if column.required else 'optional'})",
            "input_message": column.hint,
            "show_error": False,
        }
        sheet.data_validation(1, index, _LAST_ROW - 1, index, offer | hint)


def _choices(table: str, column: Column) -> str | None:
    """Find the cells that a column's drop-down list shows."""
    if column.name_kind:
        home, name = defining_columns(column.name_kind)[0]
        return None if home == table else _cells(home, list(COLUMNS[home]).index(name), _LAST_ROW)
    if kind := {TIME: "times", WEEKS: "weeks"}.get(column.cells, column.cells.words):
        return _cells("Lists", list(_LISTS).index(kind), len(_LISTS[kind]) + 1)
    return None


def _cells(sheet: str, column: int, last_row: int) -> str:
    letter = xl_col_to_name(column)
    return f"={sheet}!${letter}$2:${letter}${last_row}"


def _write_example(sheet: Any, table: str, styles: Styles) -> None:
    sheet.set_tab_color("#A6A6A6")
    _write_headings(sheet, table, styles)
    for row, cells in enumerate(EXAMPLE[table], 1):
        sheet.write_row(row, 0, [cells.get(name) for name in COLUMNS[table]])


def _write_lists(sheet: Any, styles: Styles) -> None:
    sheet.set_column(0, len(_LISTS) - 1, 14, styles["text"])
    sheet.write_row(0, 0, list(_LISTS), styles["optional"])
    for index, words in enumerate(_LISTS.values()):
        sheet.write_column(1, index, words)
