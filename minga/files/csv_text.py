"""CSV files that a spreadsheet opens as they were written: accents show, and text stays text.

Excel splits a line on the separator of its regional settings, whichever the file has. Quotes then
protect nothing, so text is also guarded wherever the wrong separator would start a cell.
"""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

# Apostrophes in front count too, so that `unguard` can tell ours from a name's own.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")
_NEGATIVE = re.compile(r"-[0-9]+(\.[0-9]+)?")
_LATER_FORMULA = r"""'*(?:"|[^\S\t\r\n])*[=+\-@]"""
_GUARDED_PLACES = {
    ",": re.compile(rf"(?<=[;\t\r\n])(?={_LATER_FORMULA})|(?<=,)(?='{_LATER_FORMULA})"),
    ";": re.compile(rf"(?<=[,;\t\r\n])(?={_LATER_FORMULA})"),
}
_LATER_GUARD = re.compile(rf"(?<=[,;\t\r\n])'(?={_LATER_FORMULA})")


def guard(text: str, separator: str = ",", starts_line: bool = False) -> str:
    """Put an apostrophe before each part of a text that a spreadsheet could take for a formula.

    A negative number, such as the floor -1, is none, unless the rest of its line may join it.
    """
    is_formula = _FORMULA.match(text) and (starts_line or not _NEGATIVE.fullmatch(text))
    guarded = _GUARDED_PLACES[separator].sub("'", text)
    return "'" + guarded if is_formula else guarded


def unguard(cell: str) -> str:
    """Return the text that `guard` was given."""
    if "'" not in cell:
        return cell
    text = _LATER_GUARD.sub("", cell)
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text


def write_csv(
    path: Path, header: Iterable[str], rows: Iterable[Iterable[object]], separator: str = ","
) -> None:
    """Write a file as `csv_bytes` makes it."""
    path.write_bytes(csv_bytes(header, rows, separator))


def csv_bytes(
    header: Iterable[str], rows: Iterable[Iterable[object]], separator: str = ","
) -> bytes:
    """Make a file in UTF-8, with the byte-order mark that Excel needs. None is an empty cell.

    Where `;` separates cells, spreadsheets expect a decimal comma, so numbers get one.
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    for row in (header, *rows):
        writer.writerow(_written(cell, separator, place == 0) for place, cell in enumerate(row))
    return text.getvalue().encode("utf-8-sig")


def read_own_csv(path: Path) -> list[dict[str, str]]:
    """Read back, by heading, the text of a file that `write_csv` wrote with either separator."""
    text = path.read_bytes().decode("utf-8-sig")
    separator = ";" if ";" in text.partition("\n")[0] else ","
    rows = csv.DictReader(io.StringIO(text, newline=""), delimiter=separator)
    return [{heading: unguard(cell) for heading, cell in row.items()} for row in rows]


def _written(cell: object, separator: str, starts_line: bool) -> object:
    if isinstance(cell, str):
        return guard(cell, separator, starts_line)
    return str(cell).replace(".", ",") if isinstance(cell, float) and separator == ";" else cell
