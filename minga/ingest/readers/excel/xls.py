"""Workbooks in the format of Excel 97–2003."""

import io
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlrd

from minga.files import MAX_CELLS, file_error, too_many_cells
from minga.ingest.readers.excel.sheet_text import number_text, sheet_grid, time_text
from minga.ingest.readers.grid import Cell, Grid, Marks
from minga.translation import message


def read_xls(data: bytes, path: Path) -> list[Grid]:
    """Read each sheet of an .xls workbook as a grid."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    if sum(sheet.nrows * sheet.ncols for sheet in book.sheets()) > MAX_CELLS:
        raise file_error(path, too_many_cells(message("the workbook")))
    return [_grid(sheet, book) for sheet in book.sheets()]


def _grid(sheet: Any, book: Any) -> Grid:
    rows = [[_text(cell, book) for cell in row] for row in sheet.get_rows()]
    return sheet_grid(
        sheet.name,
        [row + [""] * (sheet.ncols - len(row)) for row in rows],
        ((range(top, end), range(left, right)) for top, end, left, right in sheet.merged_cells),
        Marks(
            hidden_sheet=bool(sheet.visibility),
            hidden_rows=frozenset(n + 1 for n, row in sheet.rowinfo_map.items() if row.hidden),
            hidden_places=frozenset(p for p, column in sheet.colinfo_map.items() if column.hidden),
            struck=dict(_struck(sheet, book, rows)),
        ),
    )


def _struck(sheet: Any, book: Any, rows: list[list[str]]) -> Iterator[tuple[Cell, str]]:
    """Yield each cell that is struck through, with the part of its text that is not."""
    for index, row in enumerate(rows):
        for place, text in enumerate(row):
            font = book.xf_list[sheet.cell_xf_index(index, place)].font_index
            runs = [(0, font), *sheet.rich_text_runlist_map.get((index, place), ()), (len(text), 0)]
            kept = "".join(
                text[start:end]
                for (start, font), (end, _) in pairwise(runs)
                if not book.font_list[font].struck_out
            )
            if kept != text:
                yield (index + 1, place), kept


def _text(cell: Any, book: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value <= 1:
        return time_text(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return str(xlrd.xldate_as_datetime(cell.value, book.datemode)).removesuffix(" 00:00:00")
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return number_text(cell.value, (style and style.format_str) or "")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return str(cell.value)
