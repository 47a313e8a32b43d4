"""Reads a grid as records: the text under each heading, one record a row."""

from collections.abc import Iterator

from minga.errors import InputError, Problem
from minga.ingest.account import TableRead
from minga.ingest.columns import COLUMNS, REQUIRED_TABLES, TIMETABLES
from minga.ingest.findings import Findings
from minga.ingest.layouts.body import carry_names_down, data_rows, read_body
from minga.ingest.layouts.days_across import DaysAcross
from minga.ingest.layouts.ignored import unmatched_ignores
from minga.ingest.layouts.sheet_layout import SheetLayout, find_layout
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body, Places, TextTable
from minga.ingest.names import did_you_mean, fold
from minga.ingest.readers import limits
from minga.translation import message

_MOST_NAMES = {
    "doctor": (limits.MAX_DOCTORS, message("doctors")),
    "box": (limits.MAX_BOXES, message("boxes")),
}


def has_headings(grid: TableGrid) -> bool:
    """Tell whether a grid has the headings that its table needs."""
    try:
        find_layout(grid)
    except InputError:
        return False
    return True


def has_only_headings(grid: TableGrid) -> bool:
    """Tell whether a grid has its table's headings and nothing under them."""
    if not has_headings(grid):
        return False
    return not any(map(any, grid.rows[find_layout(grid).heading_rows[-1] :]))


def read_records(grid: TableGrid, findings: Findings) -> TextTable:
    """Read one record a row, whatever the layout. Raises InputError if the table is not there."""
    table, layout = grid.table, find_layout(grid)
    body = read_body(grid, layout.heading_rows, len(layout.titles))
    if not body and table in REQUIRED_TABLES:
        raise InputError(
            [Problem(grid.source, message("has no rows. Fill it in under the headings."))]
        )
    places = {column: _filled(found, body) for column, found in layout.places.items()}
    _refuse_too_many(grid.source, body, places)
    key, of_doctors = next(iter(places.values()))[0], "doctor" in places
    body = data_rows(grid.source, layout.titles, body, key, of_doctors, findings)
    findings.errors.extend(_unclear_cells(grid.source, layout, body, places))
    if table in (*TIMETABLES, "pins"):
        carry_names_down(grid.source, body, places, findings)
    unread = _unread_titles(grid, layout, body)
    if table == "procedures":  # The thesis's second sheet repeats each doctor's specialty.
        meaning = grid.language.headings.meaning
        unread = {p: title for p, title in unread.items() if meaning(title) != "specialty"}
    absent = [column for column in COLUMNS[table] if column not in places]
    findings.warnings.extend(_unread_rows(grid, layout.heading_rows[0]))
    findings.warnings.extend(_unread_columns(grid.source, list(unread.values()), absent))
    headings = [*layout.titles, *layout.ignored_days.values()]
    findings.warnings.extend(unmatched_ignores(grid, headings))
    text = _text_table(grid, layout.titles, body, places)
    taken = [
        *((h, c) for c, h in text.headings.items()),
        *((d.heading, d.day) for d in layout.days),
    ]
    findings.account.tables.append(
        TableRead(table, grid.source, tuple(taken), tuple(unread.values()), len(body))
    )
    if not layout.days:
        return text
    timetable = DaysAcross(grid, layout.days, body, findings)
    timetable.refuse_lost_days(unread)
    shifts = timetable.unfold(text, keep_empty=table == "procedures")
    if body and not shifts.rows:
        raise InputError(
            [Problem(grid.source, message("has no times. Fill them in under the days."))]
        )
    return shifts


def _text_table(grid: TableGrid, titles: list[str], body: Body, places: Places) -> TextTable:
    kinds = {name: column.cells.words for name, column in COLUMNS[grid.table].items()}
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


def _filled(repeats: list[int], body: Body) -> list[int]:
    """Drop the empty repeats of a column."""
    return [place for place in repeats if any(row[place] for row in body.values())] or repeats[:1]


def _refuse_too_many(source: str, body: Body, places: Places) -> None:
    for column, (most, things) in _MOST_NAMES.items():
        if column in places:
            count = len({fold(row[places[column][0]]) for row in body.values()} - {""})
            if count > most:
                advice = message(
                    "names {count:,} {things}, and the limit is {most:,}. Plan each site apart.",
                    count=count,
                    things=things,
                    most=most,
                )
                raise InputError([Problem(source, advice)])


def _unclear_cells(
    source: str, layout: SheetLayout, body: Body, places: Places
) -> Iterator[Problem]:
    for first, *repeats in places.values():
        clashes = (
            (number, other)
            for other in repeats
            for number, row in body.items()
            if fold(row[first]) != fold(row[other])
        )
        if clash := next(clashes, None):
            number, other = clash
            advice = message(
                "columns {first} and {other} mean the same, but differ. Keep one.",
                first=first + 1,
                other=other + 1,
            )
            yield Problem(source, advice, (number,), layout.titles[first], body[number][other])
    for number, row in body.items():
        if surplus := [cell for cell in row[len(layout.titles) :] if cell]:
            advice = message(
                "there are more cells than headings. Put quotes around a value with a comma."
            )
            yield Problem(source, advice, (number,), value=surplus[0])


def _unread_rows(grid: TableGrid, top: int) -> Iterator[Problem]:
    """Warn of rows above the headings that fill several cells: a sort may have put data there."""
    if above := [n for n, row in enumerate(grid.rows[: top - 1], 1) if sum(map(bool, row)) > 1]:
        advice = message(
            "rows above the headings were not read. If they hold data, move them below."
        )
        yield Problem(grid.source, advice, tuple(above))


def _unread_titles(grid: TableGrid, layout: SheetLayout, body: Body) -> dict[int, str]:
    read = {column.place for column in layout.days}.union(
        layout.ignored_days, *layout.places.values()
    )
    return {
        place: title or message("{place} (no heading)", place=place + 1)
        for place, title in enumerate(layout.titles)
        if place not in read
        and not grid.ignores(title)
        and any(row[place] for row in body.values())
    }


def _unread_columns(source: str, unread: list[str], absent: list[str]) -> list[Problem]:
    """Give one warning for each likely misspelling, and one for all the other columns."""
    hints = {title: did_you_mean(title, absent) for title in unread}
    problems = [
        Problem(source, message("this column was not read.{hint}", hint=hint), column=title)
        for title, hint in hints.items()
        if hint
    ]
    if others := [title for title, hint in hints.items() if not hint]:
        problems.append(
            Problem(
                source, message("extra columns were not read: {others}.", others=", ".join(others))
            )
        )
    return problems
