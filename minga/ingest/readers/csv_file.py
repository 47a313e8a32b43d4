"""CSV files as spreadsheets save them, whatever the encoding and the delimiter."""

import csv
import io
import re
from collections.abc import Callable
from pathlib import Path

from minga.ingest.names import tidy
from minga.ingest.readers.accents import tidy_rows
from minga.ingest.readers.encoding import decode
from minga.ingest.readers.grid import Grid, file_error, read_bytes
from minga.ingest.readers.limits import MAX_CELLS, too_many_cells
from minga.ingest.readers.marks import Marks
from minga.translation import message

_DELIMITERS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)


def read_csv_grid(path: Path, is_heading: Callable[[str], bool]) -> list[list[str]]:
    """Read the trimmed cells of a CSV file; item i is spreadsheet row i + 1. Raises InputError.

    `is_heading` knows the headings to expect, which help to find the delimiter.
    """
    return [[tidy(cell) for cell in row] for row in _read_rows(path, is_heading, None)]


def read_csv_sheet(
    path: Path, is_heading: Callable[[str], bool], encoding: str | None = None
) -> Grid:
    """Read a CSV file as `read_csv_grid` does, and repair its damaged accents."""
    rows = _read_rows(path, is_heading, encoding)
    return Grid(path.name, rows, marks=Marks(repaired=tidy_rows(rows)))


def _read_rows(
    path: Path, is_heading: Callable[[str], bool], encoding: str | None
) -> list[list[str]]:
    text = decode(read_bytes(path), path, encoding).rstrip("\x1a")
    if declared := _SEP_LINE.match(text):
        # Excel hides this line, so it takes no row number.
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(
            _DELIMITERS, key=lambda candidate: _delimiter_score(text, candidate, is_heading)
        )
    if text.count(delimiter) + max(text.count("\n"), text.count("\r")) > MAX_CELLS:
        raise file_error(path, too_many_cells(message("the file")))
    rows: list[list[str]] = []
    lines = io.StringIO(text, newline="")
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            rows.append(row)
    except (csv.Error, ValueError) as error:
        advice = message('is not valid CSV ({error}). Look for a stray " in this row.', error=error)
        raise file_error(path, advice, len(rows) + 1) from error
    return rows


def _delimiter_score(
    text: str, delimiter: str, is_heading: Callable[[str], bool]
) -> tuple[int, int]:
    """Score a delimiter by the most headings that it uncovers in one line, then by its cells."""
    lines = [line.split(delimiter) for line in text[:20_000].splitlines()]
    titles = ([cell.strip('" ') for cell in line] for line in lines)
    headings = (sum(map(is_heading, line)) for line in titles)
    return max(headings, default=0), sum(map(len, lines))
