"""Finds a table in a grid: its row of headings, and the text under each."""

from collections.abc import Iterator
from dataclasses import dataclass

from minga.errors import InputError, Problem
from minga.ingest.findings import Findings
from minga.ingest.grid import Grid
from minga.ingest.language import Language
from minga.ingest.schemas import COLUMNS, REQUIRED_TABLES
from minga.ingest.words import Vocabulary, did_you_mean

RANGE = "hours"
"""The column that may stand for `start` and `end`."""

Body = dict[int, list[str]]
"""The rows under the headings, by number."""
Places = dict[str, list[int]]
"""The positions in a row at which each column stands."""


@dataclass(frozen=True)
class TextTable:
    source: str
    headings: dict[str, str]
    """Each column that is there, with its heading as the user wrote it."""
    rows: dict[int, dict[str, str]]
    """The cells by row number and column."""


def has_headings(grid: Grid, table: str) -> bool:
    return any(not _lacking(_places(row, table, grid.language), table) for row in grid.rows)


def find_table(grid: Grid, table: str, findings: Findings) -> TextTable:
    """Raises InputError if the grid does not hold the table."""
    top = _heading_row(grid, table)
    titles = grid.rows[top - 1]
    body = {
        number: row + [""] * (len(titles) - len(row))
        for number, row in enumerate(grid.rows[top:], top + 1)
        if any(row) and row != titles
    }
    if not body and table in REQUIRED_TABLES:
        raise InputError([Problem(grid.source, "has no rows. Fill it in under the headings.")])
    places = _places(titles, table, grid.language)
    findings.errors.extend(_unclear_cells(grid, top, body, places))
    findings.warnings.extend(_unread_rows(grid, top))
    unread = _unread_titles(titles, body, places)
    absent = [column for column in COLUMNS[table] if column not in places]
    findings.warnings.extend(_unread_columns(grid.source, unread, absent))
    kinds = {name: column.words for name, column in COLUMNS[table].items()}
    return TextTable(
        grid.source,
        {column: titles[found[0]] for column, found in places.items()},
        {
            number: {
                column: grid.language.translate(row[found[0]], kinds.get(column))
                for column, found in places.items()
            }
            for number, row in body.items()
        },
    )


def _heading_row(grid: Grid, table: str) -> int:
    """The number of the first row with every required heading. Rows above it are titles."""
    best: tuple[int, Places] = (0, {})
    for number, row in enumerate(grid.rows, 1):
        places = _places(row, table, grid.language)
        if not _lacking(places, table):
            return number
        if len(places) > len(best[1]):
            best = (number, places)
    number, places = best
    if not places:
        state = "has no headings" if any(map(any, grid.rows)) else "is empty"
        advice = f"{state}. Start it with a row of headings: {', '.join(_lacking({}, table))}."
        raise InputError([Problem(grid.source, advice)])
    found = ", ".join(filter(None, grid.rows[number - 1]))
    advice = f"this column is missing. Add it, or rename one of the headings ({found})."
    raise InputError(
        Problem(grid.source, advice, (number,), column) for column in _lacking(places, table)
    )


def _places(row: list[str], table: str, language: Language) -> Places:
    """Where each column stands. A column's own name goes before its other spellings."""
    meanings = [language.headings.meaning(cell) for cell in row]
    wanted = list(COLUMNS[table])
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


def _unclear_cells(grid: Grid, top: int, body: Body, places: Places) -> Iterator[Problem]:
    titles = grid.rows[top - 1]
    for first, *repeats in places.values():
        if any(row[first] != row[other] for other in repeats for row in body.values()):
            advice = f"columns {first + 1} and {repeats[-1] + 1} both have this meaning. Keep one."
            yield Problem(grid.source, advice, (top,), titles[first])
    for number, row in body.items():
        if surplus := [cell for cell in row[len(titles) :] if cell]:
            advice = "there are more cells than headings. Put quotes around a value with a comma."
            yield Problem(grid.source, advice, (number,), value=surplus[0])


def _unread_rows(grid: Grid, top: int) -> Iterator[Problem]:
    """A title fills one cell. A fuller row may be data that a sort put above the headings."""
    if above := [n for n, row in enumerate(grid.rows[: top - 1], 1) if sum(map(bool, row)) > 1]:
        message = "rows above the headings were not read. If they hold data, move them below."
        yield Problem(grid.source, message, tuple(above))


def _unread_titles(titles: list[str], body: Body, places: Places) -> list[str]:
    return [
        title or f"{place + 1} (no heading)"
        for place, title in enumerate(titles)
        if not any(place in found for found in places.values())
        and any(row[place] for row in body.values())
    ]


def _unread_columns(source: str, unread: list[str], absent: list[str]) -> list[Problem]:
    """One warning for each likely misspelling, and one for all the other columns."""
    hints = {title: did_you_mean(title, absent) for title in unread}
    problems = [
        Problem(source, f"this column was not read.{hint}", column=title)
        for title, hint in hints.items()
        if hint
    ]
    if others := [title for title, hint in hints.items() if not hint]:
        problems.append(Problem(source, f"extra columns were not read: {', '.join(others)}."))
    return problems
