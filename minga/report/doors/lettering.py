"""The largest type in which a door sheet fits one page, A4 or Letter, without a script.

Lengths are millimetres, and match templates/doors.css. Widths are generous guesses, since the
font is the reader's.
"""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple
from unicodedata import east_asian_width

_PAGE_WIDTH = 186
_WEEK_WIDTH, _WEEK_HEIGHT = 154, 184
_DAY_FRAME, _DAY_LEAST = 7.5, 12
"""The height of a day's bar and padding, and of a day with no shifts."""
_LINE = 1.25
_TIMES_EMS = 8
"""A shift's times, with the space around them."""


class Lettering(NamedTuple):
    """A size of type in millimetres, and the number of columns that each day's shifts fill."""

    size: float
    columns: int


def fit_line(text: str, largest: float, height: float) -> float:
    """Find the largest size at which a heading fits a band across the page."""
    return next(
        size
        for size in _sizes(largest)
        if _lines(text, _PAGE_WIDTH / size) * size * _LINE <= height
    )


def fit_week(days: list[list[str]]) -> Lettering:
    """Find the largest lettering in which a week fits, given the text of each day's shifts."""
    choices = (Lettering(size, columns) for size in _sizes(7) for columns in range(1, 9))
    return next(c for c in choices if sum(_height(day, c) for day in days) <= _WEEK_HEIGHT)


def _sizes(size: float) -> Iterator[float]:
    while True:
        yield round(size, 3)
        size *= 0.93


def _height(day: list[str], lettering: Lettering) -> float:
    """Measure a day's height. Shifts run down the columns, and the tallest sets each row's."""
    room = _WEEK_WIDTH / lettering.columns / lettering.size - _TIMES_EMS
    if room < 4:
        return float("inf")
    rows = ceil(len(day) / lettering.columns)
    lines = sum(max(_shift_lines(text, room) for text in day[row::rows]) for row in range(rows))
    return max(_DAY_LEAST, _DAY_FRAME + lines * lettering.size * _LINE)


def _shift_lines(text: str, room: float) -> int:
    """Count a shift's lines. Its weeks, after the last line break, start a new one."""
    who, _, weeks = text.rpartition("\n")
    return _lines(who, room) + (_lines(weeks, room) if weeks else 0)


def _lines(text: str, room: float) -> int:
    """How many lines of `room` ems the text takes, broken at spaces where it can be."""
    lines, used = 1, 0.0
    for word in text.split():
        width = sum(map(_ems, word))
        if used and used + width > room:
            lines, used = lines + 1, 0
        broken, used = divmod(used + width, room - 1) if width > room else (0, used + width)
        lines, used = lines + int(broken), used + 0.35
    return lines


def _ems(character: str) -> float:
    if character in "MWmw@%" or east_asian_width(character) in "WF":
        return 1.1
    return 0.8 if character.isupper() else 0.7
