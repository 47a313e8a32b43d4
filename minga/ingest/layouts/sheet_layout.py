"""Finds the headings in a grid, and tells the layouts of a timetable apart by them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest

from minga.errors import InputError, Problem
from minga.ingest.columns import COLUMNS, OWN_NAME, RANGE, TIMETABLES, Vocabulary, cells
from minga.ingest.layouts.date_headings import with_dates_settled
from minga.ingest.layouts.day_columns import DayColumn, day_columns, is_time, names_a_day
from minga.ingest.layouts.days_with_hours import days_with_hours
from minga.ingest.layouts.missing_headings import LayoutError, grid_by_room, missing_headings
from minga.ingest.layouts.name_columns import is_id, is_surname
from minga.ingest.layouts.sections import Sections, find_sections
from minga.ingest.layouts.shift_columns import TIME_COLUMNS, ShiftColumns, shift_columns
from minga.ingest.layouts.stray_times import ranges_in
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Places
from minga.ingest.layouts.time_headings import UNKNOWN, stacked, with_plain_days
from minga.translation import as_message

_ROWS_SEARCHED = 30
"""Further down, only a row with the table's first column can be its headings."""
_MOST_TRIES = 10


@dataclass(frozen=True)
class SheetLayout:
    """Where a table's headings and columns stand in its grid."""

    heading_rows: tuple[int, ...]
    """The numbers of the rows of headings. Rows above them are titles."""
    titles: list[str]
    places: Places
    shifts: list[ShiftColumns] = field(default_factory=list)
    """The columns whose cells hold a timetable's times."""
    days: list[DayColumn] = field(default_factory=list)
    """The columns that are headed by a day and a time, and whose cells are marks."""
    ignored_days: dict[int, str] = field(default_factory=dict)
    """The headings, by place, of the columns of days and times that the settings set aside."""
    sections: Sections = field(default_factory=Sections)
    has_dates: bool = False
    """Whether dates head the days."""


def find_layout(grid: TableGrid) -> SheetLayout:
    """Find the first row with the headings that the table needs. Raises InputError if none has.

    Failing that, take the nearest, if title rows give what it lacks.
    """
    nearest = SheetLayout((), [], {})
    for layout in islice(_candidates(grid), _ROWS_SEARCHED + _MOST_TRIES):
        if not _lacking(grid, layout):
            return _with_sections(grid, layout)
        nearest = max(
            nearest, layout, key=lambda tried: (-len(_lacking(grid, tried)), len(tried.places))
        )
    if problem := "doctor" not in nearest.places and grid_by_room(grid):
        raise LayoutError([problem])
    if nearest.heading_rows and set(_lacking(grid, nearest)) <= {"doctor", "day", "corridor"}:
        nearest = _with_sections(grid, nearest)
        if nearest.sections.unclear or not _lacking(grid, nearest):
            return nearest
    lacking = _lacking(grid, nearest)
    raise InputError(missing_headings(grid, nearest.heading_rows, nearest.titles, lacking))


def _candidates(grid: TableGrid) -> Iterator[SheetLayout]:
    """Try each row as the headings, with the rows below it that continue them."""
    filled = [(number, row) for number, row in enumerate(grid.rows, 1) if any(row)]
    first = next(iter(COLUMNS[grid.table]))
    for index, (number, row) in enumerate(filled):
        layout = SheetLayout((number,), row, _places(row, grid))
        if index >= _ROWS_SEARCHED and not (first in layout.places and sum(map(bool, row)) > 1):
            continue
        if index >= _ROWS_SEARCHED and len(layout.places) < 2 and not _names_days(grid, row):
            continue
        below = filled[index + 1 : index + 3]
        if grid.table in TIMETABLES:
            yield _marked_times(grid, layout, *below[:1]) or _timetable(grid, layout, below)
        else:
            yield layout


def _names_days(grid: TableGrid, row: list[str]) -> bool:
    return any(names_a_day(cell, grid.language) for cell in row)


def _timetable(
    grid: TableGrid, upper: SheetLayout, below: list[tuple[int, list[str]]]
) -> SheetLayout:
    """Read headings over cells that hold times. Raises InputError if they are unclear dates."""
    heading_rows, titles, language = upper.heading_rows, upper.titles, grid.language
    for number, lower in below:
        is_title = not upper.places and sum(map(bool, titles)) < 2
        if is_title or lower == titles or not (joined := stacked(titles, lower, language)):
            break
        if (
            joined[: len(lower)] == lower
            or any(map(ranges_in, titles))
            or any(map(is_time, titles))
        ):
            break
        heading_rows, titles = (*heading_rows, number), joined
    places = _places(titles, grid)
    try:
        plain, has_dates = with_plain_days(titles, language)
    except cells.CellError as error:
        if "doctor" in places and "day" not in places:
            raise LayoutError([Problem(grid.source, as_message(error), heading_rows)]) from None
        plain, has_dates = titles, False
    ignored = {p: title for p, title in enumerate(titles) if grid.ignores(title)}
    width = max(map(len, grid.rows[heading_rows[-1] :][:1000]), default=0) if grid.spans else 0
    plain = [UNKNOWN if p in ignored else title for p, title in enumerate(plain)]
    padding = [""] * (width - len(plain))
    shifts = shift_columns(grid, plain + padding, places, heading_rows[-1])
    if across := bool(shifts and (shifts[0].days or shifts[0].marks)):
        places = {column: found for column, found in places.items() if column not in TIME_COLUMNS}
    layout = SheetLayout(heading_rows, titles + padding, places, shifts)
    return replace(layout, has_dates=has_dates and across)


def _marked_times(
    grid: TableGrid, upper: SheetLayout, below: tuple[int, list[str]] = (0, [])
) -> SheetLayout | None:
    """Try a row, alone or with the one below, as headings that name days and times."""
    language, (number, lower) = grid.language, below
    has_days = "day" in upper.places and not language.is_fallback(
        upper.titles[upper.places["day"][0]]
    )
    try:
        plain, has_dates = with_plain_days(upper.titles, language)
    except cells.CellError:
        return None
    if has_days or not _names_days(grid, plain):
        return None
    pairs = list(zip_longest(upper.titles, lower, fillvalue=""))
    titles = [b if not a or language.headings.meaning(b) else a for a, b in pairs]
    places = _places(titles, grid)
    name_below = pairs[places["doctor"][0]][1] if "doctor" in places else None
    if (
        name_below is not None
        and (not name_below or language.headings.meaning(name_below))
        and any(map(language.days.meaning, plain))
        and any(map(is_time, lower))
    ):
        heading_rows, rows = (*upper.heading_rows, number), [plain, lower]
    elif "doctor" in upper.places:
        heading_rows, rows, titles, places = upper.heading_rows, [plain], upper.titles, upper.places
    else:
        return None
    others = {column: found for column, found in places.items() if column not in TIME_COLUMNS}
    days, ignored = day_columns(grid, heading_rows, rows)
    if not days:
        return None
    return SheetLayout(heading_rows, titles, others, [], days, ignored, has_dates=has_dates)


def _places(row: list[str], grid: TableGrid) -> Places:
    """Find where each column stands. A column's own name goes before its other spellings."""
    meanings = with_dates_settled([cell and grid.column_named(cell) for cell in row], grid.table)
    wanted = list(COLUMNS[grid.table])
    key = wanted[0] if COLUMNS[grid.table][wanted[0]].name_kind else None
    sure = [
        m for m, title in zip(meanings, row, strict=True) if not grid.language.is_fallback(title)
    ]
    has_pair = {"start", "end"} <= set(meanings) and (RANGE not in sure or "start" in sure)
    if "start" in wanted and not has_pair and "start" not in sure and "end" not in sure:
        wanted = [column for column in wanted if column not in ("start", "end")] + [RANGE]
    places = {}
    for column in wanted:
        named = (column, OWN_NAME) if column == key else (column,)
        found = [place for place, meaning in enumerate(meanings) if meaning in named]
        if column == key == "doctor" and all(is_id(row[p]) and meanings[p] != key for p in found):
            found += [
                p for p, title in enumerate(row) if is_surname(title) and not grid.ignores(title)
            ][:1]
        if found:
            ranks = [_rank(grid, row[place], column) for place in found]
            places[column] = [p for p, rank in zip(found, ranks, strict=True) if rank == min(ranks)]
    return places


def _rank(grid: TableGrid, title: str, column: str) -> tuple[int, int]:
    """Order the headings that could be one column, the surest first."""
    if Vocabulary.key(title) == Vocabulary.key(column):
        return 0, 0
    meaning, fallback = grid.language.headings.meaning(title), grid.language.fallback_rank(title)
    if meaning == column and not fallback:
        return 1, is_id(title)
    if is_id(title):
        return (5, 0) if meaning == OWN_NAME else (4, fallback)
    return (3, fallback) if fallback or not meaning else (2, 0)


def _with_sections(grid: TableGrid, layout: SheetLayout) -> SheetLayout:
    needs_day = "day" in _lacking(grid, layout)
    sections = find_sections(grid, layout.heading_rows, layout.places, needs_day)
    return replace(layout, sections=sections)


def _lacking(grid: TableGrid, layout: SheetLayout) -> list[str]:
    there = {*layout.places, *layout.sections.cells}
    if layout.days or layout.shifts:
        there |= {"start", "end"}
    if layout.days or any(_has_days(grid, layout, shift) for shift in layout.shifts):
        there.add("day")
    if "floor" in there:
        there.add("corridor")
    return [n for n, column in COLUMNS[grid.table].items() if column.required and n not in there]


def _has_days(grid: TableGrid, layout: SheetLayout, shift: ShiftColumns) -> bool:
    """Tell whether a shift has days: in headings, in a column, or before the hours in its cells."""
    if shift.days or shift.marks or shift.day_places:
        return True
    rows = grid.rows[layout.heading_rows[-1] :][:_ROWS_SEARCHED]
    written = (cell for row in rows for cell in row[shift.places[0] :][:1])
    return any(days_with_hours(cell, grid.language) for cell in written)
