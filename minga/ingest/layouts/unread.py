"""Accounts for a grid: what was taken as what, and what was left unread."""

from collections.abc import Iterator

from minga.errors import Problem
from minga.ingest.columns import COLUMNS, RANGE
from minga.ingest.findings import Findings, HoursSetAside, TableRead
from minga.ingest.layouts import stray_times
from minga.ingest.layouts.box_names import doubtful_columns
from minga.ingest.layouts.ignored import unmatched_ignores
from minga.ingest.layouts.inactive import inactive_rows
from minga.ingest.layouts.sheet_layout import SheetLayout
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body
from minga.ingest.names import did_you_mean
from minga.translation import join, message


def unread_titles(grid: TableGrid, layout: SheetLayout, body: Body) -> dict[int, str]:
    """Name, by place, the filled columns that are neither read nor set aside."""
    read = {*_taken(layout), *layout.ignored_days}
    return {
        place: title or message("{place} (no heading)", place=place + 1)
        for place, title in enumerate(layout.titles)
        if place not in read
        and not (grid.ignores(title) or grid.ignores(f"#{place + 1}"))
        and any(row[place] for row in body.values())
    }


def account_for(
    grid: TableGrid, layout: SheetLayout, body: Body, also_read: dict[int, str], findings: Findings
) -> None:
    """Record how the columns were read. Refuse the times that were not, and warn of the rest."""
    unread = {
        p: title for p, title in unread_titles(grid, layout, body).items() if p not in also_read
    }
    if grid.table == "procedures":  # The thesis's second sheet repeats each doctor's specialty.
        meaning = grid.language.headings.meaning
        unread = {place: title for place, title in unread.items() if meaning(title) != "specialty"}
    times = [place for shift in layout.shifts for place in shift.places]
    across = bool(layout.days) or any(shift.days for shift in layout.shifts)
    findings.errors.extend(stray_times.in_columns(grid, layout.titles, body, unread, times, across))
    if timed := times + [column.place for column in layout.days]:
        doctor = layout.places["doctor"][0]
        idle = {n: row[doctor] for n, row in body.items() if not any(row[p] for p in timed)}
        findings.errors.extend(stray_times.in_names(grid, layout.titles[doctor], idle))
    findings.warnings.extend(stray_times.in_notes(grid, body, unread))
    findings.warnings.extend(inactive_rows(grid, body, unread))
    if grid.table == "boxes":
        findings.warnings.extend(_doubts_of_boxes(grid, layout, body, unread))
    if grid.settings.heading_row is None:
        errors, warnings = stray_times.above_headings(grid, layout.heading_rows[0])
        findings.errors.extend(errors)
        findings.warnings.extend([*warnings, *_unread_rows(grid, layout)])
    absent = [column for column in COLUMNS[grid.table] if column not in layout.places]
    findings.warnings.extend(_unread_columns(grid.source, list(unread.values()), absent))
    findings.warnings.extend(_unheaded_days(grid, layout))
    findings.warnings.extend(
        unmatched_ignores(grid, [*layout.titles, *layout.ignored_days.values()])
    )
    headings = dict(enumerate(layout.titles)) | {day.place: day.heading for day in layout.days}
    taken = sorted((_taken(layout) | also_read).items())
    columns = tuple((headings[place] or f"#{place + 1}", column) for place, column in taken)
    read = TableRead(grid.table, grid.source, columns, tuple(unread.values()), len(body))
    findings.account.tables.append(read)
    if grid.table == "availability":
        _count_ignored(grid, layout, body, findings)


def _doubts_of_boxes(
    grid: TableGrid, layout: SheetLayout, body: Body, unread: dict[int, str]
) -> Iterator[Problem]:
    headings = {column: layout.titles[places[0]] for column, places in layout.places.items()}
    if "box_count" in headings:  # A group's name may be all that says that it is closed.
        yield from inactive_rows(grid, body, {layout.places["box"][0]: headings["box"]})
    texts = {title: [row[place] for row in body.values()] for place, title in unread.items()}
    yield from doubtful_columns(grid.source, headings, texts)


def _taken(layout: SheetLayout) -> dict[int, str]:
    """Say, by place, what each column that is read holds."""
    taken = {place: column for column, places in layout.places.items() for place in places}
    for shift in layout.shifts:
        edges = ("start", "end") if len(shift.places) == 2 else (RANGE,)
        for place, edge in zip(shift.places, edges, strict=True):
            taken[place] = ", ".join(shift.days) or edge
        taken |= dict.fromkeys(shift.day_places, "day")
        taken |= {place: ", ".join(days) for place, days in shift.marks}
    return taken | {column.place: column.day for column in layout.days}


def _count_ignored(grid: TableGrid, layout: SheetLayout, body: Body, findings: Findings) -> None:
    for place, title in enumerate(layout.titles):
        if grid.ignores(title):
            timed = {n: row[place] for n, row in body.items() if stray_times.ranges_in(row[place])}
            shifts, hours = stray_times.hours_in(list(timed.values()))
            if shifts:
                reason = message("column {column} is set aside in params.yaml", column=title)
                aside = HoursSetAside(grid.source, reason, tuple(timed), hours)
                findings.account.leave_out(aside, shifts)


def _unheaded_days(grid: TableGrid, layout: SheetLayout) -> Iterator[Problem]:
    """Warn of a column that was given to the day on its left, unless that is merged over it."""
    merged = {p for number, span in grid.spans if number in layout.heading_rows for p in span}
    for shift in layout.shifts:
        if not layout.titles[place := shift.places[0]] and place not in merged:
            advice = message("this column was read as more hours of the day on its left.")
            yield Problem(
                grid.source, advice, column=message("{place} (no heading)", place=place + 1)
            )


def _unread_rows(grid: TableGrid, layout: SheetLayout) -> Iterator[Problem]:
    """Warn of rows above the headings that fill several cells: a sort may have put data there."""
    rows, titles = (
        enumerate(grid.rows[: layout.heading_rows[0] - 1], 1),
        set(layout.sections.titles),
    )
    if above := [n for n, row in rows if sum(map(bool, row)) > 1 and n not in titles]:
        advice = message(
            "rows above the headings were not read. If they hold data, move them below."
        )
        yield Problem(grid.source, advice, tuple(above))


def _unread_columns(source: str, unread: list[str], absent: list[str]) -> list[Problem]:
    """Give one warning for each likely misspelling, and one for all the other columns."""
    hints = {title: did_you_mean(title, absent) for title in unread}
    problems = [
        Problem(source, message("this column was not read.{hint}", hint=hint), column=title)
        for title, hint in hints.items()
        if hint
    ]
    if others := [title for title, hint in hints.items() if not hint]:
        advice = message("extra columns were not read: {others}.", others=join(", ", others))
        problems.append(Problem(source, advice))
    return problems
