"""Finds the headings in a grid, and tells the three layouts of a timetable apart by them."""

from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from minga.errors import InputError, Problem
from minga.ingest.columns import COLUMNS, OWN_NAME, RANGE, TIMETABLES, Language, Vocabulary
from minga.ingest.layouts.day_columns import DayColumn, day_columns, is_time, names_a_day
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Places
from minga.ingest.names import did_you_mean
from minga.translation import message


@dataclass(frozen=True)
class SheetLayout:
    """Where a table's headings and columns stand in its grid."""

    heading_rows: tuple[int, ...]
    """The numbers of the rows of headings. Rows above them are titles."""
    titles: list[str]
    places: Places
    days: list[DayColumn] = field(default_factory=list)
    """Empty where each row is one record."""
    ignored_days: dict[int, str] = field(default_factory=dict)
    """The headings, by place, of the columns of days and times that the settings set aside."""


def find_layout(grid: TableGrid) -> SheetLayout:
    """Find the first row with the headings that the table needs. Raises InputError if none has."""
    filled = [(number, row) for number, row in enumerate(grid.rows, 1) if any(row)]
    nearest = SheetLayout((), [], {})
    for (number, row), below in pairwise([*filled, (0, [])]):
        layout = SheetLayout((number,), row, _places(row, grid))
        if not _lacking(layout.places, grid.table):
            return layout
        if grid.table in TIMETABLES and (across := _days_across(grid, layout, *below)):
            return across
        nearest = max(nearest, layout, key=lambda candidate: len(candidate.places))
    raise InputError(_missing_headings(grid, nearest))


def _days_across(
    grid: TableGrid, upper: SheetLayout, number: int, lower: list[str]
) -> SheetLayout | None:
    """Try a row, alone or with the one below, as headings that name days."""
    language = grid.language
    if "day" in upper.places or not any(names_a_day(cell, language) for cell in upper.titles):
        return None
    pairs = list(zip_longest(upper.titles, lower, fillvalue=""))
    titles = [b if not a or language.headings.meaning(b) else a for a, b in pairs]
    places = _places(titles, grid)
    name_below = pairs[places["doctor"][0]][1] if "doctor" in places else None
    if (
        name_below is not None
        and (not name_below or language.headings.meaning(name_below))
        and any(language.days.meaning(a) for a, _ in pairs)
        and any(map(is_time, lower))
    ):
        heading_rows = (*upper.heading_rows, number)
    elif "doctor" in upper.places:
        heading_rows, titles, places = upper.heading_rows, upper.titles, upper.places
    else:
        return None
    others = {c: found for c, found in places.items() if c not in ("day", "start", "end", RANGE)}
    days, ignored = day_columns(grid, heading_rows)
    return SheetLayout(heading_rows, titles, others, days, ignored) if days else None


def _places(row: list[str], grid: TableGrid) -> Places:
    """Find where each column stands. A column's own name goes before its other spellings."""
    meanings = [cell and grid.column_named(cell) for cell in row]
    wanted = list(COLUMNS[grid.table])
    if COLUMNS[grid.table][wanted[0]].name_kind and wanted[0] not in meanings:
        meanings = [wanted[0] if meaning == OWN_NAME else meaning for meaning in meanings]
    if "start" in wanted and "start" not in meanings and "end" not in meanings:
        wanted.append(RANGE)
    places = {}
    for column in wanted:
        if found := [place for place, meaning in enumerate(meanings) if meaning == column]:
            exact = [p for p in found if Vocabulary.key(row[p]) == Vocabulary.key(column)]
            places[column] = exact or found
    return places


def _lacking(places: Places, table: str) -> list[str]:
    there = [*places, *(("start", "end") if RANGE in places else ())]
    return [
        name for name, column in COLUMNS[table].items() if column.required and name not in there
    ]


def _missing_headings(grid: TableGrid, nearest: SheetLayout) -> list[Problem]:
    aliases = message("Headings in other languages need aliases in params.yaml.")
    lacking = _lacking(nearest.places, grid.table)
    if not nearest.places:
        start = message("Start it with a row of headings: {lacking}.", lacking=", ".join(lacking))
        filled = any(map(any, grid.rows))
        advice = (
            message("has no headings. {start} {aliases}", start=start, aliases=aliases)
            if filled
            else message("is empty. {start}", start=start)
        )
        return [Problem(grid.source, advice)]
    titles = list(filter(None, nearest.titles))
    meanings = {grid.language.headings.meaning(title) for title in titles if grid.ignores(title)}
    if ignored := [column for column in lacking if column in meanings]:
        advice = message(
            "this column is required. Take it out of tables.{table}.ignore.", table=grid.table
        )
        return [Problem(grid.source, advice, nearest.heading_rows, column) for column in ignored]
    found = ", ".join(titles[:20]) + "…" * (len(titles) > 20)
    unknown = [title for title in titles[:100] if not grid.language.headings.meaning(title)]
    return [
        Problem(
            grid.source,
            message(
                "this column is missing. Add it, or rename one of the headings ({found}).",
                found=found,
            )
            + (_misspelled(column, unknown, grid.language) or " " + aliases),
            nearest.heading_rows,
            column,
        )
        for column in lacking
    ]


def _misspelled(column: str, titles: list[str], language: Language) -> str:
    spellings = [s for s in language.headings.spellings if language.headings.meaning(s) == column]
    hints = ((title, did_you_mean(title, spellings)) for title in titles)
    return next(
        (
            " " + message("{title} is not known.{hint}", title=title, hint=hint)
            for title, hint in hints
            if hint
        ),
        "",
    )
