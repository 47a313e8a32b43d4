"""Workbooks in Excel's present format, a zip of XML files."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape

from minga.files import MAX_CELLS, file_error, too_many_cells
from minga.ingest.readers.excel.sheet_text import number_text, sheet_grid, time_text
from minga.ingest.readers.excel.survey import STRICT, survey_workbook
from minga.ingest.readers.grid import UNCALCULATED, Grid, Marks
from minga.translation import message

_STRICT_NAMESPACE = re.compile(re.escape(STRICT) + rb"(\w+)/")
_LONG_FRACTION = re.compile(rb"(\d\d:\d\d:\d\d\.\d{3})\d+(?=Z?</)")


def read_xlsx(data: bytes, archive: zipfile.ZipFile, path: Path) -> list[Grid]:
    """Read each sheet of an .xlsx workbook as a grid, once its size is known to be in limits."""
    survey = survey_workbook(archive, path)
    data = _as_transitional(archive) if survey.is_strict else data
    values = load_workbook(io.BytesIO(data), data_only=True, rich_text=True)
    if not values.sheetnames:
        raise ValueError("openpyxl found no sheet, so the format is not one that it knows")
    # Cells need not give their place, and then the survey cannot tell how far they reach.
    if sum(sheet.max_row * sheet.max_column for sheet in values.worksheets) > MAX_CELLS:
        raise file_error(path, too_many_cells(message("the workbook")))
    formulas = load_workbook(io.BytesIO(data)) if survey.has_formulas else values
    return [_grid(sheet, formulas[sheet.title]) for sheet in values.worksheets]


def _as_transitional(archive: zipfile.ZipFile) -> bytes:
    """Give a Strict Open XML workbook the usual namespaces, which are all that openpyxl knows."""
    usual = io.BytesIO()
    with zipfile.ZipFile(usual, "w") as copy:
        for name in archive.namelist():
            part = archive.read(name)
            if name.endswith((".xml", ".rels")):
                part = _STRICT_NAMESPACE.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
                part = _LONG_FRACTION.sub(rb"\1", part)
            copy.writestr(name, part)
    return usual.getvalue()


def _grid(sheet: Any, formulas: Any) -> Grid:
    cells = list(sheet.iter_rows())
    hidden_columns = (c for c in sheet.column_dimensions.values() if c.hidden and c.min)
    marks = Marks(
        hidden_sheet=sheet.sheet_state != "visible",
        hidden_rows=frozenset(n for n, row in sheet.row_dimensions.items() if row.hidden),
        hidden_places=frozenset(
            place for c in hidden_columns for place in range(c.min - 1, min(c.max, 16_384))
        ),
        struck={
            (cell.row, cell.column - 1): rest
            for row in cells
            for cell in row
            if cell.value is not None and (rest := _not_struck(cell)) is not None
        },
    )
    return sheet_grid(
        sheet.title,
        [[_text(cell, formulas) for cell in row] for row in cells],
        (
            (range(merged.min_row - 1, merged.max_row), range(merged.min_col - 1, merged.max_col))
            for merged in sorted(sheet.merged_cells.ranges, key=lambda cells: cells.bounds)
        ),
        marks,
    )


def _not_struck(cell: Any) -> str | None:
    """Give the part of a cell's text that is not struck through, or None if no part is."""
    if not isinstance(cell.value, CellRichText):
        return "" if cell.has_style and cell.font.strike else None
    runs = list(cell.value)
    kept = [run for run in runs if not (run if isinstance(run, TextBlock) else cell).font.strike]
    return unescape("".join(map(str, kept))) if len(kept) < len(runs) else None


def _text(cell: Any, formulas: Any) -> str:
    value = cell.value
    if value is None:
        unsaved = cell.data_type == "n" and formulas.cell(cell.row, cell.column).data_type == "f"
        return UNCALCULATED if unsaved else ""
    if isinstance(value, date | time | timedelta):
        return _date_or_time(value, cell.parent.parent.epoch)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_text(value, cell.number_format)
    return unescape(str(value))


def _date_or_time(value: date | time | timedelta, epoch: datetime) -> str:
    """Write a date or a time as text. 24:00 is the first date of Excel's calendar."""
    days = to_excel(value, epoch)
    if isinstance(value, date) and not 0 <= days <= 1:
        return str(value).removesuffix(" 00:00:00")
    return time_text(days)
