"""Headings that name a day and a time, in one row or in two."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from minga.errors import InputError, Problem
from minga.ingest.columns import Language, cells
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.names import did_you_mean
from minga.translation import as_message, message

_DAY_AND_TIME = re.compile(r"(?P<day>\D+?)[ ,(]*(?P<time>\d.*?)\)?")
_LONGEST_STEP = 2 * 3600
_EARLIEST_BARE_HOUR = 5
_USE_RANGES = message("Head each column with a range, such as 08:00 - 08:30.")


@dataclass(frozen=True)
class DayColumn:
    """A column headed by a day, or by a day and a time."""

    place: int
    heading: str
    day: str
    start: int | None = None
    """Seconds from midnight. None where the heading has no time, which is refused."""
    end: int | None = None
    before_gap: bool = False
    """The next column starts later than this one is taken to end."""


def names_a_day(title: str, language: Language) -> bool:
    """Tell whether a heading is a day, with or without a time after it."""
    return bool(language.days.meaning(_split(title)[0]))


def is_time(text: str) -> bool:
    """Tell whether a text is a time or a range of times."""
    try:
        _times(text)
    except cells.CellError:
        return False
    return True


def day_columns(
    grid: TableGrid, heading_rows: tuple[int, ...], rows: list[list[str]]
) -> tuple[list[DayColumn], dict[int, str]]:
    """Read the columns under one or two rows of headings, and the headings that are set aside.

    There are none unless some heading has a time. Raises InputError if a column is unclear.
    """
    columns, ignored, faults = [], {}, []
    read_headings = _one_row if len(heading_rows) == 1 else _two_rows
    for place, day, time, fault in read_headings(grid, rows):
        heading = f"{day} {time}".strip()
        if grid.ignores(day) or grid.ignores(heading):
            ignored[place] = day if grid.ignores(day) else heading
            continue
        try:
            if fault:
                raise cells.CellError(fault)
            columns.append(_column(place, heading, day, time, grid.language))
        except cells.CellError as error:
            faults.append(Problem(grid.source, as_message(error), heading_rows, heading))
    if faults:
        raise InputError(faults)
    if timed := [column for column in columns if column.start is not None]:
        if bare := [column for column in columns if column.start is None]:
            advice = message("other columns have a day and a time. Give this one a time too.")
            raise InputError([Problem(grid.source, advice, heading_rows, bare[0].heading)])
        return _with_ends(timed, grid.source, heading_rows), ignored
    return [], {}


def _split(title: str) -> tuple[str, str]:
    found = _DAY_AND_TIME.fullmatch(title[:100])
    return (found["day"], found["time"]) if found else (title, "")


def _times(text: str) -> tuple[int, int | None]:
    return cells.time_range(text) if cells.is_range(text) else (cells.time_of_day(text), None)


def _one_row(grid: TableGrid, rows: list[list[str]]) -> Iterator[tuple[int, str, str, str]]:
    """Yield the place, day, time and fault of each column under one row of headings."""
    for place, title in enumerate(rows[0]):
        day, time = _split(title)
        if grid.language.days.meaning(day) or (not time.isdigit() and is_time(time)):
            yield place, day, time, ""


def _two_rows(grid: TableGrid, rows: list[list[str]]) -> Iterator[tuple[int, str, str, str]]:
    """Yield the same from two rows. A day holds to its right for as long as the times rise."""
    day, latest = "", -1
    for place, (upper, time) in enumerate(zip_longest(*rows, fillvalue="")):
        if upper:
            day, latest = upper, -1
        if is_time(time):
            start = _times(time)[0]
            lost = not day or start < latest
            advice = message("it is unclear which day this time is on. Write the day above it.")
            yield place, "" if lost else day, time, advice if lost else ""
            latest = start
        elif grid.language.days.meaning(day) and (time[:1].isdigit() or (upper and not time)):
            yield place, day, time, ""


def _column(place: int, heading: str, day: str, time: str, language: Language) -> DayColumn:
    if not (meaning := language.days.meaning(day)):
        hint = did_you_mean(day, language.days.spellings)
        raise cells.CellError(
            message("this is not a day.{hint} Correct it, or add it to aliases.days.", hint=hint)
        )
    if not time:
        return DayColumn(place, heading, meaning)
    start, end = _times(time)
    if time.isdigit() and start < _EARLIEST_BARE_HOUR * 3600:
        raise cells.CellError(
            message("this could be an hour or a block's number. Write it as HH:MM.")
        )
    if end is not None and cells.HOUR <= end < start < 13 * cells.HOUR:  # As in 12-1.
        after_noon = end + cells.NOON
        end = after_noon if after_noon - start <= _LONGEST_STEP else end
    if end is not None and (end := cells.as_end(start, end)) <= start:
        raise cells.CellError(message("the end must come after the start."))
    return DayColumn(place, heading, meaning, start, end)


def _with_ends(
    columns: list[DayColumn], source: str, heading_rows: tuple[int, ...]
) -> list[DayColumn]:
    """End each column that is headed by its start after one step between headings."""
    open_ended = [column for column in columns if column.end is None]
    if not open_ended:
        return columns
    starts = sorted({(column.day, column.start or 0) for column in columns})
    gaps = {(day, a): b - a for (day, a), (same, b) in pairwise(starts) if day == same}
    step = min(gaps.values(), default=0)
    regular_days = {day for (day, _), gap in gaps.items() if gap == step}
    ended = {}
    for column in open_ended:
        start = column.start or 0
        gap = gaps.get((column.day, start))
        if not 0 < step <= _LONGEST_STEP or (
            gap and (gap % step or column.day not in regular_days)
        ):
            advice = message(
                "the headings have no even step to tell when this column ends. {use_ranges}",
                use_ranges=_USE_RANGES,
            )
            raise InputError([Problem(source, advice, heading_rows, column.heading)])
        ended[column] = replace(column, end=start + step, before_gap=(gap or 0) > step)
    return [ended.get(column, column) for column in columns]
