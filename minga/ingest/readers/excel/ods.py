"""OpenDocument spreadsheets, read as they stream.

The libraries for this format either load a whole document or drop what is hidden or struck through.
"""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse

from minga.files import MAX_CELLS, file_error, too_many_cells
from minga.ingest.readers.excel.sheet_text import sheet_grid, time_text
from minga.ingest.readers.grid import UNCALCULATED, Cell, Grid, Marks
from minga.translation import message

CONTENT = "content.xml"

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_MOST_COLUMNS = 16_384


def read_ods(archive: zipfile.ZipFile, path: Path) -> list[Grid]:
    """Read each sheet of an .ods workbook as a grid. Raises InputError past the limit on cells."""
    styles, grids, room = _Styles(), [], MAX_CELLS
    sheet = _Sheet("", styles, path, room)
    for part in filter(archive.namelist().__contains__, ("styles.xml", CONTENT)):
        with archive.open(part) as file:
            for event, element in iterparse(file, ("start", "end")):
                if event == "start":
                    if element.tag == f"{_TABLE}table":
                        sheet = _Sheet(element.get(f"{_TABLE}name", ""), styles, path, room)
                elif element.tag == f"{_STYLE}style":
                    styles.add(element)
                elif element.tag == f"{_TABLE}table-column":
                    sheet.add_columns(element)
                elif element.tag == f"{_TABLE}table-row":
                    sheet.add_rows(element)
                    element.clear()
                elif element.tag == f"{_TABLE}table":
                    grids.append(sheet.grid(element.get(f"{_TABLE}style-name") in styles.hidden))
                    room -= len(sheet.rows) * sheet.width
                    element.clear()
    if not grids:
        raise ValueError("the document has no sheet")
    return grids


@dataclass
class _Styles:
    """Which styles strike text through, and which hide a sheet."""

    strikes: dict[str | None, bool] = field(default_factory=dict)
    hidden: set[str | None] = field(default_factory=set)

    def add(self, style: Element) -> None:
        name, parent = style.get(f"{_STYLE}name", ""), style.get(f"{_STYLE}parent-style-name")
        if parent in self.strikes:
            self.strikes[name] = self.strikes[parent]
        for properties in style:
            if line := properties.get(f"{_STYLE}text-line-through-style"):
                self.strikes[name] = line != "none"
            if properties.get(f"{_TABLE}display") == "false":
                self.hidden.add(name)


@dataclass
class _Sheet:
    """A sheet being read. Repeats of empty rows and cells are counted, and not built."""

    name: str
    styles: _Styles
    path: Path
    room: int
    """How many cells the earlier sheets have left."""
    rows: list[list[str]] = field(default_factory=list)
    width: int = 0
    rows_seen: int = 0
    columns: list[Element] = field(default_factory=list)
    merged: list[tuple[range, range]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    struck: dict[Cell, str] = field(default_factory=dict)

    def add_columns(self, column: Element) -> None:
        repeats = _count(column, "columns-repeated")
        self.columns += [column] * min(repeats, _MOST_COLUMNS - len(self.columns))

    def add_rows(self, row: Element) -> None:
        top = self.rows_seen
        self.rows_seen += _count(row, "rows-repeated")
        texts: list[str] = []
        right = 0
        for cell in row:
            left, right = right, right + _count(cell, "columns-repeated")
            if not (text := _value(cell)):
                continue
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            self.width = max(self.width, right, left + across)
            if self.width * max(self.rows_seen, top + down) > self.room:
                what = message("with sheet {title}, the workbook", title=self.name)
                raise file_error(self.path, too_many_cells(what))
            texts += [""] * (left - len(texts)) + [text] * (right - left)
            if down * across > 1:
                self.merged.append((range(top, top + down), range(left, left + across)))
            if (rest := self._not_struck(cell, left)) is not None:
                numbers = range(top + 1, self.rows_seen + 1)
                self.struck |= {(n, place): rest for n in numbers for place in range(left, right)}
        if texts:
            self.rows += ([] for _ in range(top - len(self.rows)))
            self.rows += (texts.copy() for _ in range(self.rows_seen - top))
            if _is_hidden(row):
                self.hidden_rows.update(range(top + 1, self.rows_seen + 1))

    def grid(self, hidden: bool) -> Grid:
        places = frozenset(place for place, column in enumerate(self.columns) if _is_hidden(column))
        return sheet_grid(
            self.name,
            [row + [""] * (self.width - len(row)) for row in self.rows],
            self.merged,
            Marks(hidden, frozenset(self.hidden_rows), places, self.struck),
        )

    def _not_struck(self, cell: Element, place: int) -> str | None:
        """Give the part of a cell's text that is not struck through, or None if no part is."""
        style = cell.get(f"{_TABLE}style-name")
        if style is None and place < len(self.columns):
            style = self.columns[place].get(f"{_TABLE}default-cell-style-name")
        strikes = self.styles.strikes
        whole = strikes.get(style, False)
        runs = [run for p in cell.iterfind(f"{_TEXT}p") for run in _runs(p, strikes, whole)]
        if not any(struck and text.strip() for text, struck in runs):
            return "" if whole and not runs else None
        return "".join(text for text, struck in runs if not struck)


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _is_hidden(row_or_column: Element) -> bool:
    return row_or_column.get(f"{_TABLE}visibility", "visible") != "visible"


def _value(cell: Element) -> str:
    """Write a cell as its author sees it. Times and dates are written as for Excel's."""
    if cell.tag != f"{_TABLE}table-cell":
        return ""
    if found := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return time_text(days + hours / 24 + minutes / 1440 + seconds / 86_400)
    if moment := cell.get(f"{_OFFICE}date-value"):
        return moment.replace("T", " ").removesuffix(" 00:00:00")
    if truth := cell.get(f"{_OFFICE}boolean-value"):
        return truth.capitalize()
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = "".join(text for p in paragraphs for text, _ in _runs(p, {}, False)).strip()
    if number := cell.get(f"{_OFFICE}value"):
        # What is shown has the zeros of 007 and 8.30, but may be rounded, or an error.
        plain = shown.replace(",", ".")
        is_exact = re.fullmatch(r"\d+(\.\d+)?", plain) and float(plain) == float(number)
        return plain if is_exact or shown.startswith("#") else f"{float(number):.15g}"
    stored = cell.get(f"{_OFFICE}string-value")
    unsaved = cell.get(f"{_TABLE}formula") and not paragraphs and stored is None
    return UNCALCULATED if unsaved else shown or stored or ""


def _runs(
    element: Element, strikes: dict[str | None, bool], struck: bool
) -> Iterator[tuple[str, bool]]:
    """Yield each piece of a paragraph's text, and whether it is struck through."""
    struck = strikes.get(element.get(f"{_TEXT}style-name"), struck)
    space = " " if element.tag in (*_SPACES, f"{_TEXT}p") else ""
    yield space + (element.text or ""), struck
    for child in element:
        yield from _runs(child, strikes, struck)
        yield child.tail or "", struck
