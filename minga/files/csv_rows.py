"""Reads CSV files as spreadsheets save them, whatever the encoding and the delimiter."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path

from minga.files.encoding import decode
from minga.files.limits import MAX_CELLS, file_error, read_bytes, too_many_cells
from minga.translation import message

_DELIMITERS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


def tidy(text: str) -> str:
    """Remove stray spaces, line breaks and invisible marks."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def read_csv_rows(
    path: Path, is_heading: Callable[[str], bool], encoding: str | None = None
) -> list[list[str]]:
    """Read the cells of a CSV file; item i is spreadsheet row i + 1. Raises InputError.

    `is_heading` knows the headings to expect, which help to find the delimiter.
    """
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
