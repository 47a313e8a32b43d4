"""Finds the headings in a grid, and tells the three layouts of a timetable apart by them."""

from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from minga.errors import InputError, Problem
from minga.ingest.language import Language
from minga.ingest.layouts.day_columns import DayColumn, day_columns, is_time, names_a_day
from minga.ingest.layouts.text_table import RANGE, Places
from minga.ingest.readers.grid import Grid
from minga.ingest.tables.schemas import COLUMNS, TIMETABLES
from minga.ingest.words import Vocabulary, did_you_mean


@dataclass(frozen=True)
class Layout:
    tops: tuple[int, ...]
    """The numbers of the rows of headings. Rows above them are titles."""
    titles: list[str]
    places: Places
    days: list[DayColumn] = field(default_factory=list)
    """Empty where each row is one record."""


def find_layout(grid: Grid, table: str) -> Layout:
    """Raises InputError if no row has the headings that the table needs."""
    filled = [(number, row) for number, row in enumerate(grid.rows, 1) if any(row)]
    nearest = Layout((), [], {})
    for (number, row), below in pairwise([*filled, (0, [])]):
        layout = Layout((number,), row, _places(row, table, grid.language))
        if not _lacking(layout.places, table):
            return layout
        if table in TIMETABLES and (across := _days_across(grid, table, layout, *below)):
            return across
        nearest = max(nearest, layout, key=lambda candidate: len(candidate.places))
    raise InputError(_missing_headings(grid, table, nearest))


def _days_across(
    grid: Grid, table: str, upper: Layout, number: int, lower: list[str]
) -> Layout | None:
    language = grid.language
    if "day" in upper.places or not any(names_a_day(cell, language) for cell in upper.titles):
        return None
    pairs = list(zip_longest(upper.titles, lower, fillvalue=""))
    titles = [b if not a or language.headings.meaning(b) else a for a, b in pairs]
    places = _places(titles, table, language)
    name_below = pairs[places["doctor"][0]][1] if "doctor" in places else None
    if (
        name_below is not None
        and (not name_below or language.headings.meaning(name_below))
        and any(language.days.meaning(a) for a, _ in pairs)
        and any(map(is_time, lower))
    ):
        tops = (*upper.tops, number)
    elif "doctor" in upper.places:
        tops, titles, places = upper.tops, upper.titles, upper.places
    else:
        return None
    others = {c: found for c, found in places.items() if c not in ("day", "start", "end", RANGE)}
    days = day_columns(grid, tops)
    return Layout(tops, titles, others, days) if days else None


def _places(row: list[str], table: str, language: Language) -> Places:
    """Where each column stands. A column's own name goes before its other spellings."""
    meanings = [cell and language.headings.meaning(cell) for cell in row]
    wanted = list(COLUMNS[table])
    if wanted[0] in ("doctor", "box", "specialty") and wanted[0] not in meanings:
        meanings = [wanted[0] if meaning == "name" else meaning for meaning in meanings]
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


def _missing_headings(grid: Grid, table: str, nearest: Layout) -> list[Problem]:
    aliases = "Headings in other languages need aliases in params.yaml."
    lacking = _lacking(nearest.places, table)
    if not nearest.places:
        start = f"Start it with a row of headings: {', '.join(lacking)}."
        filled = any(map(any, grid.rows))
        advice = f"has no headings. {start} {aliases}" if filled else f"is empty. {start}"
        return [Problem(grid.source, advice)]
    titles = list(filter(None, nearest.titles))
    found = ", ".join(titles[:20]) + "…" * (len(titles) > 20)
    unknown = [title for title in titles[:100] if not grid.language.headings.meaning(title)]
    return [
        Problem(
            grid.source,
            f"this column is missing. Add it, or rename one of the headings ({found})."
            + (_misspelled(column, unknown, grid.language) or f" {aliases}"),
            nearest.tops,
            column,
        )
        for column in lacking
    ]


def _misspelled(column: str, titles: list[str], language: Language) -> str:
    spellings = [s for s in language.headings.spellings if language.headings.meaning(s) == column]
    hints = ((title, did_you_mean(title, spellings)) for title in titles)
    return next((f" {title} is not known.{hint}" for title, hint in hints if hint), "")
