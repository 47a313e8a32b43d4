"""A worksheet with frozen headings, filters and print set-up, in which text stays text."""

from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple

_CELL = {"valign": "vcenter", "text_wrap": True, "border": 1, "border_color": "#D0D5DA"}
_TEXT = _CELL | {"num_format": "@"}
_BLOCK = _TEXT | {"font_size": 9, "align": "center"}
_STYLES = {
    "heading": _TEXT | {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F4E79"},
    "text": _TEXT,
    "alert": _TEXT | {"bold": True, "font_color": "#9C0006", "bg_color": "#FFC7CE"},
    "whole": _CELL | {"num_format": "#,##0"},
    "decimal": _CELL | {"num_format": "#,##0.00"},
    "share": _CELL | {"num_format": "0.00%"},
    "owner": _BLOCK | {"bg_color": "#DDEBF7"},
    "guest": _BLOCK | {"bg_color": "#FFE699", "italic": True},
    "taken": _BLOCK | {"font_color": "#52626E", "bg_color": "#EEF1F4"},
    "unseated": _BLOCK | {"bg_color": "#FFC7CE", "bold": True},
}
_PAGE_WIDTH = 230
"""In characters: what a landscape page holds, scaled down as far as stays legible."""


class Styled(NamedTuple):
    """A cell's value, with the name of its style."""

    value: str | float
    style: str


Cell = str | float | Styled | None


class SheetContents(NamedTuple):
    """The contents of one worksheet."""

    name: str
    columns: Sequence[tuple[str, int]]
    """Each heading, with its width in characters."""
    rows: Sequence[Sequence[Cell]]
    frozen_columns: int = 1
    legend: str = ""


class SheetWriter:
    """Adds sheets to an xlsxwriter workbook, all in the same styles."""

    def __init__(self, book: Any, title: str) -> None:
        self._book, self._title = book, title
        self._styles = {name: book.add_format(style) for name, style in _STYLES.items()}

    def add(self, sheet: SheetContents) -> None:
        """Add a sheet, ready to filter and to print."""
        worksheet = self._book.add_worksheet(sheet.name)
        for column, (heading, width) in enumerate(sheet.columns):
            worksheet.set_column(column, column, width)
            self._write(worksheet, 0, column, Styled(heading, "heading"))
        for row, cells in enumerate(sheet.rows, 1):
            for column, cell in enumerate(cells):
                self._write(worksheet, row, column, cell)
        worksheet.freeze_panes(1, sheet.frozen_columns)
        worksheet.autofilter(0, 0, len(sheet.rows), len(sheet.columns) - 1)
        worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self._set_up_printing(worksheet, sheet)

    def _set_up_printing(self, worksheet: Any, sheet: SheetContents) -> None:
        width = sum(width for _, width in sheet.columns)
        if width > 110:
            worksheet.set_landscape()
        worksheet.set_paper(9)  # A4
        worksheet.set_margins(left=0.4, right=0.4)
        worksheet.fit_to_pages(ceil(width / _PAGE_WIDTH), 0)
        worksheet.repeat_rows(0)
        worksheet.repeat_columns(0, sheet.frozen_columns - 1)
        worksheet.set_header(f"&L&B&A&R{_literal(self._title)}")
        worksheet.set_footer(f"&L{_literal(sheet.legend)}&R&P / &N")

    def _write(self, worksheet: Any, row: int, column: int, cell: Cell) -> None:
        value, name = cell if isinstance(cell, Styled) else (cell, _style_of(cell))
        style = self._styles[name]
        if value is None or value == "":
            worksheet.write_blank(row, column, None, style)
        elif not isinstance(value, str):
            worksheet.write_number(row, column, value, style)
        elif value.startswith("<r>") and value.endswith("</r>"):
            # As one string, xlsxwriter would take this for its own markup.
            worksheet.write_rich_string(row, column, value[0], value[1], value[2:], style)
        else:
            worksheet.write_string(row, column, value, style)


def _style_of(value: str | float | None) -> str:
    return "whole" if isinstance(value, int) else "decimal" if isinstance(value, float) else "text"


def _literal(text: str) -> str:
    """Escape text for a print header, where `&` starts a code and 255 characters is the limit."""
    return text[:120].replace("&", "&&")
