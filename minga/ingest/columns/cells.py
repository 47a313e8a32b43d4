"""From the text of one cell to its value. A parser raises CellError with what to write."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from minga.ingest.columns.spoken_times import standard as standard
from minga.ingest.columns.words import YES_NO, Vocabulary
from minga.ingest.names import did_you_mean
from minga.ingest.readers import UNCALCULATED
from minga.translation import message

HOUR = 3600
NOON = 12 * HOUR
DAY_SECONDS = 24 * HOUR

_EXCEL_ERROR = re.compile(r"#(N/[AD]|[¡¿]?[A-Z/0]+[!?]|#{2,})")
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)(e[-+]?[0-9]+)?")
_TIME = re.compile(
    r"(?:(?:1899-12-3[01]|1900-01-00) ?t?)?"  # The date that exports give to a bare time.
    r"(?P<hour>[0-9]{1,2})(?:(?: ?[:.h] ?|(?<=[0-9]{2})(?=[0-5][05]))(?P<minute>[0-5][0-9])"
    r"(?::(?P<second>[0-5][0-9])(?:\.0+)?)?)?"
    r" ?(?:(?:h|hs|hrs?|horas)\.?)? ?(?:(?P<half>[ap])\.? ?m\.?)?"
)
_FROM = r"(?:(?:de|desde|from|das?) )?"
_UNTIL = r"(?: ?[-‐‑–—−~] ?| (?:a|to|hasta|until|till|[aà]s|at[eé]) )"
_RANGE = re.compile(rf"{_FROM}(.+?){_UNTIL}(.+)")
_DECIMAL_HOUR = re.compile(r"[0-9]{1,2}(\.[0-9]|,[0-9]{1,2}|\.[6-9][0-9])")
_CLOCK = (
    r"(?:\d\d[0-5][05]|\d{1,2}(?:[:.h]\d{1,2}(?::\d\d)?)?)"
    r"(?: ?(?:horas|hrs?|hs?)\b\.?)?(?: ?[ap]\.? ?m\.?)?"
)
RANGE_PATTERN = rf"{_FROM}{_CLOCK}{_UNTIL}{_CLOCK}"
"""Matches a range in a text that `standard` has rewritten."""
_NEXT_RANGE = re.compile(
    r"(?:(?:ma[nñ]ana|manh[aã]|morning|am(?=:)|(?P<late>tarde|afternoon|evening|pm(?=:))):? ?)?"
    rf"(?P<range>{RANGE_PATTERN})(?: ?[,;/|&+] ?(?:(?:y|and|e) )?| (?:y|and|e|-) | |$)"
)
_OPEN_END = re.compile(rf"(?:(?:a partir )?{_FROM}){_CLOCK}(?![\d:.,])\D*")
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
        # One day would be a poor cure for a list of them.
        several = kind == "days" and re.search(r"\w\W+\w", text)
        hint = "" if several else did_you_mean(text, vocabulary.spellings)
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


@dataclass(frozen=True)
class WrittenTime:
    """A time as it was written."""

    text: str
    seconds: int
    """From midnight."""
    half: str | None
    """`a` or `p`, where am or pm was written."""

    @property
    def is_open(self) -> bool:
        """Whether it could also be twelve hours later."""
        return not self.half and HOUR <= self.seconds < NOON


@lru_cache(maxsize=4096)
def written_time(text: str) -> WrittenTime:
    """Parse a time, and keep how it was written. 8.30 is 08:30; 8.5 is unclear, and is refused."""
    found = _TIME.fullmatch(standard(text))
    if not found and _DECIMAL_HOUR.fullmatch(text):
        raise CellError(
            message(
                "{text} could be hours and minutes, or a decimal number of hours. Write a time as "
                "HH:MM, such as 08:30.",
                text=text,
            )
        )
    hour, half = (int(found["hour"]), found["half"]) if found else (0, None)
    if not found or (half and not 1 <= hour <= (23 if half == "p" else 12)):
        raise CellError(message("write a time as HH:MM, such as 08:30."))
    if half:
        hour = hour % 12 + (12 if half == "p" else 0)
    seconds = hour * HOUR + int(found["minute"] or 0) * 60 + int(found["second"] or 0)
    return WrittenTime(text, seconds, half)


def time_of_day(text: str) -> int:
    """Parse a time as seconds from midnight."""
    return written_time(text).seconds


def seconds_of(text: str) -> int | None:
    """Read a time of day as seconds from midnight, or give None if the text is not one."""
    with suppress(CellError):
        return seconds if (seconds := time_of_day(text)) <= DAY_SECONDS else None
    return None


def as_end(start: int | None, end: int) -> int:
    """Read a time as the end of a shift, where 23:59 and 00:00 both mean 24:00."""
    at_midnight = DAY_SECONDS - 60 <= end < DAY_SECONDS or (end == 0 and start != 0)
    return DAY_SECONDS if at_midnight else end


def start_before(start: WrittenTime, end: WrittenTime) -> int:
    """Read a start, where a pm after the end holds for both if it can: `2 - 5 pm`."""
    shares_pm = start.is_open and end.half == "p" and start.seconds + NOON < end.seconds
    return start.seconds + NOON if shares_pm else start.seconds


def is_range(text: str) -> bool:
    """Tell whether a text has the form of a range: two parts joined by a dash or a word."""
    if len(text) > _LONGEST_RANGE:
        return False
    return bool(_RANGE.fullmatch(standard(text))) and not _TIME.fullmatch(standard(text))


def has_open_end(text: str) -> bool:
    """Tell whether a text gives a start and no end, as `8:00 en adelante` does."""
    return bool(_OPEN_END.fullmatch(standard(text)))


def holds_ranges(text: str, loosely: bool) -> bool:
    """Tell whether a text starts with a range of times. 8-12 counts only `loosely`."""
    found = _NEXT_RANGE.match(standard(text))
    return bool(found and (loosely or re.search(r"\d[:.h]\d\d", found["range"])))


def split_ranges(text: str) -> list[str]:
    """Split a cell into its ranges. Any text left over comes last, for the parser to refuse."""
    ranges, position, plain = [], 0, standard(text)
    while found := _NEXT_RANGE.match(plain, position):
        ranges.append(after_noon(found["range"]) if found["late"] else found["range"])
        position = found.end()
    if position < len(plain):
        ranges.append(plain[position:])
    return [text] if ranges == [plain] else ranges


def after_noon(text: str) -> str:
    """Add pm to a time, or a range, that is known to be in the afternoon and does not say so."""
    try:
        last = written_range(text)[1] if is_range(text) else written_time(text)
    except CellError:
        return text
    return f"{text} pm" if last.is_open and last.seconds <= 10 * HOUR else text


@lru_cache(maxsize=4096)
def written_range(text: str) -> tuple[WrittenTime, WrittenTime]:
    """Parse one range of times as its start and end, as they were written."""
    advice = message("write one range of times, such as 08:00 - 12:30.")
    if not (is_range(text) and (found := _RANGE.fullmatch(standard(text)))):
        raise CellError(advice)
    if not re.search(r"\d", found[2]) and _TIME.fullmatch(found[1]):
        raise CellError(
            message(
                "this range has no end time: replace {found!r} with one, as HH:MM.", found=found[2]
            )
        )
    try:
        return written_time(found[1]), written_time(found[2])
    except CellError as error:
        if any(map(_DECIMAL_HOUR.fullmatch, found.groups())):
            raise
        raise CellError(advice) from error


def time_range(text: str) -> tuple[int, int]:
    """Parse one range of times as its start and end, in seconds from midnight."""
    start, end = written_range(text)
    return start_before(start, end), end.seconds


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower()
