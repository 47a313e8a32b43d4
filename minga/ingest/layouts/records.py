"""Reads a grid as records: the text under each heading, one record a row or a shift."""

from collections.abc import Iterator
from dataclasses import replace

from minga.errors import InputError, Problem
from minga.ingest.columns import COLUMNS, REQUIRED_TABLES, TIMETABLES
from minga.ingest.findings import Findings
from minga.ingest.layouts.body import (
    carry_names_down,
    data_rows,
    read_body,
    spread_merged_cells,
    with_titles_as_columns,
)
from minga.ingest.layouts.box_counts import with_each_box
from minga.ingest.layouts.box_names import with_corridors, with_distinct_names, with_wings_by_floor
from minga.ingest.layouts.days_across import DaysAcross
from minga.ingest.layouts.name_columns import DoctorNames
from minga.ingest.layouts.sheet_layout import SheetLayout, find_layout
from minga.ingest.layouts.shifts import Shifts, one_week, unfold_days
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body, Places, TextTable
from minga.ingest.layouts.unread import account_for, unread_titles
from minga.ingest.names import fold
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
    """Read a table's records, whatever its layout. Raises InputError if the table is not there."""
    layout = find_layout(grid)
    body = read_body(grid, layout)
    if not body and grid.table in REQUIRED_TABLES:
        advice = message("has no rows. Fill it in under the headings.")
        raise InputError([Problem(grid.source, advice)])
    layout = replace(
        layout, places={c: _filled(repeats, body) for c, repeats in layout.places.items()}
    )
    findings.errors.extend(_surplus_cells(grid.source, layout, body))
    has_specialties = "specialty" in layout.places
    layout = with_titles_as_columns(grid, layout, body, findings)
    places = layout.places
    key = next(places[column][0] for column in COLUMNS[grid.table] if column in places)
    body = data_rows(grid.source, layout.titles, body, key, "doctor" in places, findings)
    findings.errors.extend(_clashes(grid.source, layout, body))
    spread_merged_cells(grid, layout, body)
    unread, carried = unread_titles(grid, layout, body), []
    names = DoctorNames(grid, layout.titles, body, key, findings)
    if "doctor" in places:
        names.join_surnames(unread)
        names.use_ids(unread)
        if grid.table in (*TIMETABLES, "pins"):
            carried = carry_names_down(grid.source, body, places, findings)
    _refuse_too_many(grid.source, body, places)
    account_for(grid, layout, body, names.taken, findings)
    text = _text_table(grid, layout.titles, body, places)
    is_guess = not has_specialties or grid.language.is_fallback(text.headings["specialty"])
    text = replace(text, other_names=names.other_names, specialty_is_guessed=is_guess)
    return _unfolded(grid, layout, body, text, carried, findings)


def _unfolded(
    grid: TableGrid,
    layout: SheetLayout,
    body: Body,
    text: TextTable,
    carried: list[int],
    findings: Findings,
) -> TextTable:
    """Turn a record for each row into one for each shift, pin or box."""
    if grid.table == "boxes":
        text = with_corridors(with_wings_by_floor(text, grid.language, findings), findings)
        return with_distinct_names(with_each_box(text, findings), findings)
    if layout.has_dates:
        findings.warnings.append(one_week(grid.source, list(layout.heading_rows)))
    if layout.days:
        marks = DaysAcross(grid, layout.days, body, findings)
        marks.refuse_lost_days(unread_titles(grid, layout, body))
        text = marks.unfold(text, keep_empty=grid.table == "procedures")
    elif layout.shifts:
        text = Shifts(grid, layout, body, findings).unfold(text, set(carried))
    elif "day" in layout.places:
        text = unfold_days(grid, layout, body, text, findings)
    if body and not text.rows:
        advice = message("has no times. Fill them in under the days.")
        raise InputError([Problem(grid.source, advice)])
    return text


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
                raise InputError([Problem(source, limits.too_many_names(count, things, most))])


def _clashes(source: str, layout: SheetLayout, body: Body) -> Iterator[Problem]:
    """Refuse columns that mean the same and differ, unless each is another shift's."""
    of_shifts = {place for shift in layout.shifts for place in shift.all_places()}
    for first, *repeats in layout.places.values():
        clashes = (
            (number, other)
            for other in repeats
            if not {first, other} <= of_shifts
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


def _surplus_cells(source: str, layout: SheetLayout, body: Body) -> Iterator[Problem]:
    for number, row in body.items():
        if surplus := [cell for cell in row[len(layout.titles) :] if cell]:
            advice = message(
                "there are more cells than headings. Put quotes around a value with a comma."
            )
            yield Problem(source, advice, (number,), value=surplus[0])
