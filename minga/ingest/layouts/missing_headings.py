"""Says why a grid is not its table: which headings are missing, or what it is instead."""

import re

from minga.errors import InputError, Problem
from minga.ingest.columns import HALF_DAYS, Language, cells
from minga.ingest.layouts.stray_times import may_hold_times
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.time_headings import time_heading
from minga.ingest.names import did_you_mean, first_few
from minga.translation import message

_ROWS_SEARCHED = 100
_ROOM = re.compile(r"(?P<word>[^\W\d]+)\.? ?(n[°ºo.]* ?)?[a-z]?-?\d+[a-z]?", re.IGNORECASE)


class LayoutError(InputError):
    """A sheet's layout is recognised and refused. No mapping of its columns would cure that."""


def grid_by_room(grid: TableGrid) -> Problem | None:
    """Recognise a sheet that has rooms or times where doctors should be, and names in its cells."""
    if grid.table != "availability":
        return None
    language, rows = grid.language, grid.rows[:_ROWS_SEARCHED]
    for number, row in enumerate(rows, 1):
        days = [p for p, c in enumerate(row) if (h := time_heading(c, language)) and h.days]
        times = [p for p, cell in enumerate(row) if may_hold_times(cell)]
        rooms = [p for p, cell in enumerate(row) if _is_room(cell, language)]
        across = next((places for places in (rooms, days, times) if len(places) > 1), [])
        below = rows[number:]
        if not across or not any(_is_name(c, language) for r in below for c in r[across[0] :]):
            continue
        side = [cell for r in rows for cell in r[: across[0]] if cell]
        if across is rooms or any(
            _is_room(c, language) or grid.column_named(c) == "box" for c in side
        ):
            what = message("this is a grid by room: its cells say who is in each room.")
        elif across is days and sum(map(may_hold_times, side)) > 1:
            what = message("this is a grid by time: its cells say who works at each time.")
        else:
            continue
        advice = message(
            "Minga reads a timetable by doctor. Write a row for each shift, under the headings "
            "doctor, specialty, day, start, end and, for the room, box."
        )
        return Problem(grid.source, what + " " + advice, (number,))
    return None


def _is_room(cell: str, language: Language) -> bool:
    found = _ROOM.fullmatch(cell[:40])
    return bool(found and language.headings.meaning(found["word"]) == "box")


def _is_name(cell: str, language: Language) -> bool:
    if language.is_day_off(cell) or language.is_heading(cell) or HALF_DAYS.meaning(cell):
        return False
    return any(map(str.isalpha, cell)) and len(cell) > 1 and not cells.holds_ranges(cell, True)


def missing_headings(
    grid: TableGrid, heading_rows: tuple[int, ...], row: list[str], lacking: list[str]
) -> list[Problem]:
    """Say what is missing from the row that is nearest to being the headings, if there is one."""
    aliases = message("Headings in other languages need aliases in params.yaml.")
    if not heading_rows:
        start = message("Start it with a row of headings: {lacking}.", lacking=", ".join(lacking))
        advice = (
            message("has no headings. {start} {aliases}", start=start, aliases=aliases)
            if any(map(any, grid.rows))
            else message("is empty. {start}", start=start)
        )
        return [Problem(grid.source, advice)]
    titles = list(filter(None, row))
    meanings = {grid.language.headings.meaning(title) for title in titles if grid.ignores(title)}
    if ignored := [column for column in lacking if column in meanings]:
        advice = message(
            "this column is required. Take it out of tables.{table}.ignore.", table=grid.table
        )
        return [Problem(grid.source, advice, heading_rows, column) for column in ignored]
    problems = []
    found = first_few(titles, 20)
    unknown = [title for title in titles[:100] if not grid.language.is_heading(title)]
    for column in lacking:
        advice = message(
            "this column is missing. Add it, or rename one of the headings ({found}).", found=found
        )
        cure = _misspelled(column, unknown, grid.language) or " " + aliases
        problems.append(Problem(grid.source, advice + cure, heading_rows, column))
    return problems


def _misspelled(column: str, titles: list[str], language: Language) -> str:
    spellings = [s for s in language.headings.spellings if language.headings.meaning(s) == column]
    for title in titles:
        if hint := did_you_mean(title, spellings):
            return " " + message("{title} is not known.{hint}", title=title, hint=hint)
    return ""
