"""From the text of one cell to its value. A parser raises CellError with what to write."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from minga.ingest.columns.words import YES_NO, Vocabulary
from minga.ingest.names import did_you_mean
from minga.ingest.readers import UNCALCULATED
from minga.translation import message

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
_DECIMAL_HOUR = re.compile(r"[0-9]{1,2}(\.[0-9]|,[0-9]{1,2}|\.[6-9][0-9])")
_CLOCK = r"\d{1,2}(?:[:.h]\d{1,2}(?::\d\d)?)?(?: ?(?:[ap]\.? ?m\.?|(?:horas|hrs?|hs?)\b\.?))?"
_NEXT_RANGE = re.compile(
    rf"((?:(?:de|desde|from) )?{_CLOCK}(?: ?[-‐‑–—−] ?| (?:a|to|hasta) ){_CLOCK})"
    r"(?: ?[,;/|&+] ?| (?:y|and) | |$)",
    re.IGNORECASE,
)
_LONGEST_RANGE = 100


class CellError(ValueError):
    """A cell that cannot be read. The error's text tells the user what to write."""


def require_intact(text: str) -> str:
    """Return the text, unless a spreadsheet or a wrong encoding left it in place of the value."""
    if text == UNCALCULATED:
        raise CellError(
            message("this formula has no saved result. Open the file in Excel and save it.")
        )
    if _EXCEL_ERROR.fullmatch(text):
        raise CellError(
            message("this is a spreadsheet error. Mend the formula, or type the value.")
        )
    if re.search("\ufffd|Ã[\xa1-\xbf]", text):
        raise CellError(message("a wrong encoding has damaged this text. Type it again."))
    return text


def name(text: str) -> str:
    """Parse a name: any text with a letter or a digit."""
    if not any(character.isalnum() for character in text):
        raise CellError(message("this is not a name. Write one, or clear the cell."))
    return text


def floor(text: str) -> str:
    """Parse a floor. Exports turn floor 2 into 2.0 when other cells of the column are empty."""
    as_typed = re.fullmatch("[0-9]+", text) or not _NUMBER.fullmatch(_plain(text))
    if not as_typed and (level := number(text)).is_integer():
        return str(int(level))
    return name(text)


def names(text: str) -> list[str]:
    """Parse a list of names separated by |."""
    return [name(part.strip()) for part in text.split("|") if part.strip()]


def number(text: str) -> float:
    """Parse a number with a decimal point or comma. No column has values in the thousands."""
    if not _NUMBER.fullmatch(plain := _plain(text)):
        raise CellError(message("write a number, such as 2 or 1.5."))
    return float(plain.replace(",", "."))


def yes_or_no(text: str) -> bool:
    """Parse a word for yes or no, or 1 or 0."""
    is_number = _NUMBER.fullmatch(_plain(text))
    word = {0.0: "no", 1.0: "yes"}.get(number(text)) if is_number else YES_NO.meaning(text)
    if word is None:
        raise CellError(message("write yes or no."))
    return word == "yes"


def is_blank(text: str) -> bool:
    """Tell whether a cell holds nothing, a dash or a zero."""
    return not text.strip("-‐‑–—− ") or bool(re.fullmatch("0([.,]0+)?", text))


@lru_cache(maxsize=4096)
def is_marked(text: str) -> bool:
    """Tell whether a cell in a grid of times is marked."""
    if is_blank(require_intact(text)):
        return False
    try:
        return text in ("✓", "✔", "×") or yes_or_no(text)
    except CellError:
        raise CellError(message("mark the time with 1 or x, or leave the cell empty.")) from None


def word_of(vocabulary: Vocabulary, kind: str) -> Callable[[str], str]:
    """Make a parser for the words of a vocabulary. `kind` is its key under `aliases`."""

    @lru_cache(maxsize=1024)
    def advice(text: str) -> str:
        hint = did_you_mean(text, vocabulary.spellings)
        return message(
            "write one of {words}, or add it to aliases.{kind}.{hint}",
            words=", ".join(vocabulary.words),
            kind=kind,
            hint=hint,
        )

    def parse(text: str) -> str:
        if word := vocabulary.meaning(text):
            return word
        raise CellError(advice(text))

    return parse


@lru_cache(maxsize=4096)
def time_of_day(text: str) -> int:
    """Parse a time as seconds from midnight. 8.30 is 08:30; 8.5 is unclear, and is refused."""
    found = _TIME.fullmatch(_plain(text))
    if not found and _DECIMAL_HOUR.fullmatch(text):
        raise CellError(
            message(
                "{text} could be hours and minutes, or a decimal number of hours. Write a time as "
                "HH:MM, such as 08:30.",
                text=text,
            )
        )
    if not found or (found["half"] and not 1 <= int(found["hour"]) <= 12):
        raise CellError(message("write a time as HH:MM, such as 08:30."))
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    return hour * 3600 + int(found["minute"] or 0) * 60 + int(found["second"] or 0)


def as_end(start: int | None, end: int) -> int:
    """Read a time as the end of a shift, where 23:59 and 00:00 both mean 24:00."""
    at_midnight = DAY_SECONDS - 60 <= end < DAY_SECONDS or (end == 0 and start != 0)
    return DAY_SECONDS if at_midnight else end


def is_range(text: str) -> bool:
    """Tell whether a text has the form of a range: two parts joined by a dash or a word."""
    return (
        len(text) <= _LONGEST_RANGE and bool(_RANGE.fullmatch(text)) and not _TIME.fullmatch(text)
    )


def holds_ranges(text: str, loosely: bool) -> bool:
    """Tell whether a text starts with a range of times. 8-12 counts only `loosely`."""
    found = _NEXT_RANGE.match(text)
    return bool(found and (loosely or re.search(r"\d[:.h]\d\d", found[1])))


def split_ranges(text: str) -> list[str]:
    """Split a cell into its ranges. Any text left over comes last, for the parser to refuse."""
    ranges, position = [], 0
    while found := _NEXT_RANGE.match(text, position):
        ranges.append(found[1])
        position = found.end()
    return ranges + [text[position:]] * (position < len(text))


@lru_cache(maxsize=4096)
def time_range(text: str) -> tuple[int, int]:
    """Parse one range of times as its start and end, in seconds from midnight."""
    advice = message("write one range of times, such as 08:00 - 12:30.")
    if not (is_range(text) and (found := _RANGE.fullmatch(text))):
        raise CellError(advice)
    if not re.search(r"\d", found[2]) and _TIME.fullmatch(_plain(found[1])):
        raise CellError(
            message(
                "this range has no end time: replace {found!r} with one, as HH:MM.", found=found[2]
            )
        )
    try:
        start, end = time_of_day(found[1]), time_of_day(found[2])
    except CellError as error:
        if any(map(_DECIMAL_HOUR.fullmatch, found.groups())):
            raise
        raise CellError(advice) from error
    # "2:00 - 5:00 pm" would read as fifteen hours.
    if "m" in found[2].lower() and "m" not in found[1].lower() and end - start > DAY_SECONDS / 2:
        raise CellError(message("write am or pm after both times, or use the 24-hour clock."))
    return start, end


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower()
