"""CSV files as spreadsheets save them, whatever the encoding and the delimiter."""

import codecs
import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from minga.ingest.names import tidy
from minga.ingest.readers.grid import file_error, read_bytes
from minga.ingest.readers.limits import MAX_CELLS, too_many_cells
from minga.translation import message

_DELIMITERS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What the letters of DOS, Mac, non-Latin and half-UTF-8 files look like when read as cp1252.
_NOT_CP1252 = re.compile(
    r"[‚ƒ†‡ˆ‰¢¤¥]|[a-z][¡£Ž]|[a-z]{2}[’—–](?!s\b)[a-z]|[ÃÂ][^\x00-\x7f\w]|[^\x00-\x7f\s]{4}"
)
_SAVE_AGAIN = message("Save it as CSV UTF-8.")


def read_csv_grid(path: Path, is_heading: Callable[[str], bool]) -> list[list[str]]:
    """Read the trimmed cells of a CSV file; item i is spreadsheet row i + 1. Raises InputError.

    `is_heading` knows the headings to expect, which help to find the delimiter.
    """
    text = _decode(read_bytes(path), path).rstrip("\x1a")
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
            rows.append([tidy(cell) for cell in row])
    except (csv.Error, ValueError) as error:
        advice = message('is not valid CSV ({error}). Look for a stray " in this row.', error=error)
        raise file_error(path, advice, len(rows) + 1) from error
    return rows


def _decode(data: bytes, path: Path) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise file_error(
            path,
            message(
                "is a workbook with the name of a CSV file. {save_again}", save_again=_SAVE_AGAIN
            ),
        )
    for encoding in _encodings(data):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            if "\x00" not in text and not (encoding == "cp1252" and _NOT_CP1252.search(text)):
                return text
    raise file_error(
        path,
        message(
            "has an encoding other than UTF-8, UTF-16 or cp1252. {save_again}",
            save_again=_SAVE_AGAIN,
        ),
    )


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if even + odd > len(data) / 8:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8", "cp1252")


def _delimiter_score(
    text: str, delimiter: str, is_heading: Callable[[str], bool]
) -> tuple[int, int]:
    """Score a delimiter by the most headings that it uncovers in one line, then by its cells."""
    lines = [line.split(delimiter) for line in text[:20_000].splitlines()]
    titles = ([cell.strip('" ') for cell in line] for line in lines)
    headings = (sum(map(is_heading, line)) for line in titles)
    return max(headings, default=0), sum(map(len, lines))
