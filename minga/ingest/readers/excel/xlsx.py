"""Workbooks in Excel's present format, a zip of XML files."""

import io
import re
import zipfile
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape

from minga.ingest.names import tidy
from minga.ingest.readers.excel.sheet_text import number_text, sheet_grid, time_text
from minga.ingest.readers.grid import UNCALCULATED, Grid, file_error
from minga.ingest.readers.limits import MAX_CELLS, MAX_UNPACKED_MB, too_many_cells
from minga.translation import message

_FORMULA = re.compile(rb"<(\w+:)?f[ />]")
# openpyxl makes an object of every cell in these ranges while it loads.
_RANGES = re.compile(rb"""(?:mergeCell|hyperlink)\b[^<>]*?\bref=["']([A-Z]+\d+:[A-Z]+\d+)""")


def read_xlsx(data: bytes, path: Path) -> list[Grid]:
    """Read each sheet of an .xlsx workbook as a grid, once its size is known to be in limits."""
    parts = _unpack(data, path)
    if sum(_area(found.decode()) for part in parts for found in _RANGES.findall(part)) > MAX_CELLS:
        raise file_error(path, too_many_cells(message("what is merged")))
    values = load_workbook(io.BytesIO(data), data_only=True)
    if sum(sheet.max_row * sheet.max_column for sheet in values.worksheets) > MAX_CELLS:
        largest = max(values.worksheets, key=lambda sheet: sheet.max_row * sheet.max_column)
        raise file_error(
            path, too_many_cells(message("with sheet {title}, the workbook", title=largest.title))
        )
    formulas = load_workbook(io.BytesIO(data)) if any(map(_FORMULA.search, parts)) else values
    return [_grid(sheet, formulas[sheet.title]) for sheet in values.worksheets]


def _unpack(data: bytes, path: Path) -> list[bytes]:
    """Unpack the XML parts. zipfile gives no more than a part's declared size, so that is safe."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * 1_000_000:
            advice = message(
                "unpacks to more than {max_unpacked_mb} MB. Keep only the tables in it.",
                max_unpacked_mb=MAX_UNPACKED_MB,
            )
            raise file_error(path, advice)
        parts = []
        for part in archive.infolist():
            if part.filename.endswith(".xml"):
                with archive.open(part) as file:
                    parts.append(file.read(part.file_size))
        return parts


def _area(cells: str) -> int:
    left, top, right, bottom = (edge or 0 for edge in range_boundaries(cells))
    return abs((right - left + 1) * (bottom - top + 1))


def _grid(sheet: Any, formulas: Any) -> Grid:
    return sheet_grid(
        sheet.title,
        [[_text(cell, formulas) for cell in row] for row in sheet.iter_rows()],
        (
            (range(merged.min_row - 1, merged.max_row), range(merged.min_col - 1, merged.max_col))
            for merged in sorted(sheet.merged_cells.ranges, key=lambda cells: cells.bounds)
        ),
    )


def _text(cell: Any, formulas: Any) -> str:
    value = cell.value
    if value is None:
        unsaved = cell.data_type == "n" and formulas.cell(cell.row, cell.column).data_type == "f"
        return UNCALCULATED if unsaved else ""
    if isinstance(value, datetime | time | timedelta):
        return _date_or_time(value, cell.parent.parent.epoch)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_text(value, cell.number_format)
    return tidy(unescape(str(value)))


def _date_or_time(value: datetime | time | timedelta, epoch: datetime) -> str:
    """Write a date or a time as text. 24:00 is the first date of Excel's calendar."""
    days = to_excel(value, epoch)
    if isinstance(value, datetime) and not 0 <= days <= 1:
        return str(value).removesuffix(" 00:00:00")
    return time_text(days)
