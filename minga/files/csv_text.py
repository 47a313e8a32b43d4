"""CSV files that a spreadsheet opens as they were written: accents show, and text stays text."""

import csv
import re
from collections.abc import Iterable
from pathlib import Path

# Apostrophes in front count too, so that `unguard` can tell ours from a name's own.
# A negative number, such as the floor -1, is no formula.
_FORMULA = re.compile(r"(?!-[0-9]+(\.[0-9]+)?\Z)'*(\s*[=+\-@]|[\t\r])")


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(cell: str) -> str:
    """The text that `guard` was given."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


def write_csv(path: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """Write UTF-8 with the byte-order mark that Excel needs. None is an empty cell."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        for row in (header, *rows):
            writer.writerow(guard(cell) if isinstance(cell, str) else cell for cell in row)
