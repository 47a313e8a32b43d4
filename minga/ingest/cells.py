"""From the text of one cell to its value. A parser raises CellError with what to write."""

import re
import unicodedata
from collections.abc import Callable

from minga.ingest.words import YES_NO, Vocabulary, fold
from minga.ingest.workbook import UNCALCULATED

DAY_SECONDS = 24 * 3600

_EXCEL_ERROR = re.compile(r"#(N/[AD]|[¡¿]?[A-Z/0]+[!?]|#{2,})")
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)(e[-+]?[0-9]+)?")
_TIME = re.compile(
    r"(?:(?:1899-12-3[01]|1900-01-00) ?t?)?"  # The date that exports give to a bare time.
    r"(?P<hour>[0-9]{1,2})(?: ?[:.h] ?(?P<minute>[0-5][0-9])(?::(?P<second>[0-5][0-9])(?:\.0+)?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|(?:h|hs|hrs?|horas)\.?)?"
)
_RANGE = re.compile(
    r"(?:(?:de|desde|from) )?(.+?)(?: ?[-‐‑–—−] ?| (?:a|to|hasta) )(.+)", re.IGNORECASE
)


class CellError(ValueError):
    """Its text tells the user what to do."""


def intact(text: str) -> str:
    """Refuses what a spreadsheet or a wrong encoding left in place of the value."""
    if text == UNCALCULATED:
        raise CellError("this formula has no saved result. Open the file in Excel and save it.")
    if _EXCEL_ERROR.fullmatch(text):
        raise CellError("this is a spreadsheet error. Mend the formula, or type the value.")
    if re.search("\ufffd|Ã[\xa1-\xbf]", text):
        raise CellError("a wrong encoding has damaged this text. Type it again.")
    return text


def name(text: str) -> str:
    if not any(character.isalnum() for character in text):
        raise CellError("this is not a name. Write one, or clear the cell.")
    if fold(text).rstrip(":") in ("total", "totals", "totales"):
        raise CellError("this looks like a row of totals. Delete the row.")
    return text


def floor(text: str) -> str:
    """Exports turn floor 2 into 2.0 when other cells of the column are empty."""
    as_typed = re.fullmatch("[0-9]+", text) or not _NUMBER.fullmatch(_plain(text))
    if not as_typed and (level := number(text)).is_integer():
        return str(int(level))
    return name(text)


def names(text: str) -> list[str]:
    return [name(part.strip()) for part in text.split("|") if part.strip()]


def number(text: str) -> float:
    """Takes a point or a comma as the decimal mark: no column has values in the thousands."""
    if not _NUMBER.fullmatch(plain := _plain(text)):
        raise CellError("write a number, such as 2 or 1.5.")
    return float(plain.replace(",", "."))


def yes_or_no(text: str) -> bool:
    word = {"1": "yes", "1.0": "yes", "0": "no", "0.0": "no"}.get(text) or YES_NO.meaning(text)
    if word is None:
        raise CellError("write yes or no.")
    return word == "yes"


def word_of(vocabulary: Vocabulary) -> Callable[[str], str]:
    """Translates the words it knows, and leaves the rest for the schema to refuse."""
    return lambda text: vocabulary.meaning(text) or text


def time_of_day(text: str) -> int:
    """Seconds from midnight. 8.30 is half past eight; 8.5 could be two times, and is refused."""
    found = _TIME.fullmatch(_plain(text))
    if not found or (found["half"] and not 1 <= int(found["hour"]) <= 12):
        raise CellError("write a time as HH:MM, such as 08:30.")
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    return hour * 3600 + int(found["minute"] or 0) * 60 + int(found["second"] or 0)


def time_range(text: str) -> tuple[int, int]:
    advice = "write one range of times, such as 08:00 - 12:30."
    if not (found := _RANGE.fullmatch(text)):
        raise CellError(advice)
    try:
        start, end = time_of_day(found[1]), time_of_day(found[2])
    except CellError as error:
        raise CellError(advice) from error
    # "2:00 - 5:00 pm" would read as fifteen hours.
    if "m" in found[2].lower() and "m" not in found[1].lower() and end - start > DAY_SECONDS / 2:
        raise CellError("write am or pm after both times, or use the 24-hour clock.")
    return start, end


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower()
