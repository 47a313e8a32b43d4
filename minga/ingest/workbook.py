"""Excel workbooks, with each cell as the text that its author sees."""

import io
import re
import warnings
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape

from minga.ingest.grid import read_bytes, refusal
from minga.ingest.words import tidy

MAX_CELLS = 5_000_000
UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula whose result was never saved."""


def read_sheets(path: Path) -> dict[str, list[list[str]]]:
    """The rows of each sheet, by its name. Raises InputError."""
    data = read_bytes(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They concern styles and extensions, not cells.
            values = load_workbook(io.BytesIO(data), data_only=True)
            formulas = load_workbook(io.BytesIO(data))
    except Exception as error:  # A damaged file raises whatever its zip or XML reader does.
        advice = "cannot be opened as a workbook. Save it again as .xlsx, with no password."
        raise refusal(path, advice) from error
    for sheet in values.worksheets:
        if sheet.max_row * sheet.max_column > MAX_CELLS:
            size = f"sheet {sheet.title} spans more than {MAX_CELLS:,} cells"
            raise refusal(path, f"{size}. Copy the table alone to a new sheet.")
    return {sheet.title: _rows(sheet, formulas[sheet.title]) for sheet in values.worksheets}


def _rows(sheet: Any, formulas: Any) -> list[list[str]]:
    rows = [[_text(cell, formulas) for cell in row] for row in sheet.iter_rows()]
    for merged in sheet.merged_cells.ranges:
        # A cell merged downwards speaks for each of its rows.
        column = merged.min_col - 1
        for row in rows[merged.min_row : merged.max_row]:
            row[column] = rows[merged.min_row - 1][column]
    return rows


def _text(cell: Any, formulas: Any) -> str:
    value = cell.value
    if value is None:
        unsaved = cell.data_type == "n" and formulas[cell.coordinate].data_type == "f"
        return UNCALCULATED if unsaved else ""
    if isinstance(value, datetime | time | timedelta):
        return _moment(value, cell.parent.parent.epoch)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, cell.number_format)
    return tidy(unescape(str(value)))


def _moment(value: datetime | time | timedelta, epoch: datetime) -> str:
    """Excel keeps a time as a fraction of a day, so 24:00 is the first date of its calendar."""
    days = to_excel(value, epoch)
    if isinstance(value, datetime) and not 0 <= days <= 1:
        return str(value).removesuffix(" 00:00:00")
    return "{:02}:{:02}".format(*divmod(round(days * 24 * 60), 60))


def _number(value: float, number_format: str) -> str:
    """Keeps the zeros that a format adds: those of the id 007, and of the time 8.30."""
    text = f"{value:.15g}"
    if re.fullmatch(r"0+(\.0+)?", number_format):
        decimals = len(number_format.partition(".")[2])
        shown = f"{value:0{len(number_format)}.{decimals}f}"
        if float(shown) == float(text):
            return shown
    return text
