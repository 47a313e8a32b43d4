"""Turns a row with several days, ranges or columns of times into one record for each shift."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from minga.domain import DAYS
from minga.errors import InputError, Problem
from minga.files import MAX_CELLS, too_many_cells
from minga.ingest.columns import DAYS_OFF, HALF_DAYS, RANGE, DayReader, cells
from minga.ingest.findings import Findings
from minga.ingest.layouts.dated_days import weekdays_of_dates, written_date
from minga.ingest.layouts.days_with_hours import days_with_hours
from minga.ingest.layouts.sheet_layout import SheetLayout
from minga.ingest.layouts.shift_columns import TIME_COLUMNS, ShiftColumns
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body, TextTable
from minga.translation import as_message, day_name, listing, message

_LATE = ("afternoon", "evening")

WrittenShift = tuple[str, str, tuple[str, ...]]
"""The heading to name in messages, the day, and a range or a start and an end."""


@dataclass
class DayCells:
    """Reads the days that a table's cells name: lists, ranges and dates."""

    grid: TableGrid
    titles: list[str]
    findings: Findings
    _days: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def learn(self, written: list[tuple[int, int, str]]) -> None:
        """Read every cell, given with its row and place. Raises InputError for unclear days."""
        language, faults = self.grid.language, []
        texts = dict.fromkeys(text for _, _, text in written if text)
        reader = DayReader(language.days, texts)
        dates = [cell for cell in written if written_date(cell[2], language.days)]
        if self.grid.table == "availability":  # Its dates may be sessions: see tables/dates.py.
            self._days, dates = {text: (text,) for _, _, text in dates}, []
        try:
            dated = weekdays_of_dates((text for _, _, text in dates), language.days)
        except cells.CellError as error:
            raise InputError([self._problem(as_message(error), *dates[0])]) from None
        self._days |= {text: (day,) for text, day in dated.items()}
        if dated:
            self.findings.warnings.append(one_week(self.grid.source, [n for n, _, _ in dates]))
        guesses = set()
        for number, place, text in written:
            try:
                if text not in self._days:
                    days = reader.read(text) if text else None
                    self._days[text] = days or (language.translate(text, "days"),)
                    if days and reader.is_guess(text):
                        guesses.add(text)
            except cells.CellError as error:
                faults.append(self._problem(as_message(error), number, place, text))
            if text in guesses:
                advice = message(
                    "read as {days}. For just two days, write a comma between them.",
                    days=listing([day_name(DAYS.index(day)) for day in self._days[text]]),
                )
                self.findings.warnings.append(self._problem(advice, number, place, text))
        if faults:
            raise InputError(faults)

    def of(self, text: str) -> tuple[str, ...]:
        """List a cell's days. One that names none, or just one, stays as it is for the parser."""
        days = self._days[text]
        is_plain = self.grid.language.days.meaning(text)
        return (self.grid.language.translate(text, "days"),) if is_plain else days

    def _problem(self, advice: str, number: int, place: int, text: str) -> Problem:
        return Problem(self.grid.source, advice, (number,), self.titles[place], text)


def one_week(source: str, rows: list[int]) -> Problem:
    """Warn that dates were read as days of the week."""
    advice = message("the dates of one week were read as a week that repeats all year.")
    return Problem(source, advice, tuple(rows))


class Shifts:
    """The shifts in the rows of a timetable whose cells hold times."""

    def __init__(
        self, grid: TableGrid, layout: SheetLayout, body: Body, findings: Findings
    ) -> None:
        """Read the days that the cells name. Raises InputError if they are unclear."""
        self._grid, self._layout, self._body, self._findings = grid, layout, body, findings
        self._columns = layout.shifts
        self._in_ranges = any(len(shift.places) == 1 for shift in self._columns)
        self._across = bool(self._columns[0].days or self._columns[0].marks)
        read = {place for shift in self._columns for place in shift.all_places()}
        self._others = [p for p in range(len(layout.titles)) if p not in read]
        self._days = DayCells(grid, layout.titles, findings)
        self._days.learn(list(self._day_cells()))

    def unfold(self, rows: TextTable, carried: set[int]) -> TextTable:
        """Make a record for each shift. `rows` holds the other columns, which go to each.

        `carried` has the rows that took their doctor from the row above.
        """
        edges = (RANGE,) if self._in_ranges else ("start", "end")
        headings = {c: h for c, h in rows.headings.items() if c not in TIME_COLUMNS}
        headings |= {c: rows.headings.get(c, c) for c in ("day", *edges)}
        records: list[tuple[int, str, dict[str, str]]] = []
        for number, row in rows.rows.items():
            others = {column: cell for column, cell in row.items() if column not in TIME_COLUMNS}
            shifts = list(self._shifts(number)) or self._no_shift(number, number + 1 in carried)
            for heading, day, times in shifts:
                record = others | {"day": day} | dict(zip(edges, times, strict=True))
                records.append((number, heading, record))
            if len(records) * len(headings) > MAX_CELLS:
                advice = too_many_cells(message("the table"))
                raise InputError([Problem(rows.source, advice)])
        return rows.with_records(headings, records)

    def _day_cells(self) -> Iterator[tuple[int, int, str]]:
        for shift in self._columns:
            for number, row in self._body.items():
                yield from ((number, place, row[place]) for place in shift.day_places)
                if not (shift.days or shift.marks or shift.day_places):
                    place = shift.places[0]
                    parts = days_with_hours(row[place], self._grid.language)
                    yield from ((number, place, days) for days, _ in parts)

    def _shifts(self, number: int) -> Iterator[WrittenShift]:
        row, seen = self._body[number], set()
        is_late = any(HALF_DAYS.meaning(row[place]) in _LATE for place in self._others)
        for shift in self._columns:
            written = tuple(row[place] for place in shift.places)
            heading = self._heading(shift)
            if all(self._is_off(cell, number, heading) for cell in written):
                continue
            if shift.half and len(written) == 1 and written[0].lower() in ("x", "1", "✓", "✔"):
                written = (_session_in(heading),)  # Refused as a session that has no hours.
            late = shift.half in _LATE or (is_late and len(self._columns) == 1)
            for days, times in self._by_days(shift, number, written):
                for day in days:
                    if (day, times) not in seen:
                        seen.add((day, times))
                        yield from ((heading, day, each) for each in self._times(times, late))

    def _by_days(
        self, shift: ShiftColumns, number: int, written: tuple[str, ...]
    ) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
        row = self._body[number]
        if shift.days:
            yield shift.days, written
        elif shift.marks:
            marked = (days for place, days in shift.marks if self._is_marked(number, place))
            yield tuple(day for days in marked for day in days) or ("",), written
        elif shift.day_places:
            named = [row[place] for place in shift.day_places if row[place]] or [""]
            days = tuple(day for text in named for day in self._days.of(text))
            if 1 < len(days) == len(cells.split_ranges(written[0])) and len(written) == 1:
                advice = message(
                    "each of these ranges was read on each of the days. If each day has its own "
                    "range, write a row for each day."
                )
                place = self._grid.source, advice, (number,), self._heading(shift), written[0]
                self._findings.warnings.append(Problem(*place))
            yield days, written
        else:
            parts = days_with_hours(written[0], self._grid.language)
            yield from ((self._days.of(days), (hours,)) for days, hours in parts)
            if not parts:
                yield ("",), written

    def _times(self, written: tuple[str, ...], late: bool) -> Iterator[tuple[str, ...]]:
        if len(written) == 2:
            start, end = written[0], cells.after_noon(written[1]) if late else written[1]
            yield (f"{start} - {end}",) if self._in_ranges else (start, end)
            return
        before = None
        for text in cells.split_ranges(written[0]):
            start_time = _start(text)
            goes_back = before and start_time and _follows_in_the_evening(before, start_time)
            before = start_time
            yield (cells.after_noon(text) if late or goes_back else text,)

    def _no_shift(self, number: int, names_next_row: bool) -> list[WrittenShift]:
        """Say what becomes of a row with no times: it is left out, or goes on to be refused."""
        row, first = self._body[number], self._columns[0]
        day = next((row[place] for place in first.day_places), "")
        times = [row[place] for shift in self._columns for place in shift.places]
        edges = 1 if self._in_ranges else 2
        empty: list[WrittenShift] = [("", self._days.of(day)[0] if day else "", ("",) * edges)]
        if self._grid.table == "procedures" and (self._across or not any(times)):
            return empty
        if names_next_row and not (day or any(times)):
            return []
        is_marked = any(self._is_marked(number, place) for place, _ in first.marks)
        lists_every_day = len(self._columns) > 1 or self._layout.sections.gives("doctor")
        if is_marked or not (self._across or any(times) or (day and lists_every_day)):
            return empty
        advice = message("rows with no times were left out.")
        self._findings.warnings.append(Problem(self._grid.source, advice, (number,)))
        return []

    def _heading(self, shift: ShiftColumns) -> str:
        """Name a shift's columns, unless the table's own headings of start and end do."""
        titles = self._layout.titles
        if shift.places[0] in self._layout.places.get("start", [])[:1] and not self._in_ranges:
            return ""
        first = next((titles[p] for p in range(shift.places[0], -1, -1) if titles[p]), "")
        return " / ".join([first, *filter(None, (titles[place] for place in shift.places[1:]))])

    def _is_off(self, cell: str, number: int, heading: str) -> bool:
        if DAYS_OFF.meaning(cell) == "away":
            advice = message(
                "read as a day off in every week. If the doctor usually works then, write "
                "the hours."
            )
            problem = Problem(self._grid.source, advice, (number,), heading or None, cell)
            self._findings.warnings.append(problem)
        return self._grid.language.is_day_off(cell)

    def _is_marked(self, number: int, place: int) -> bool:
        cell, language = self._body[number][place], self._grid.language
        try:
            return not language.is_day_off(cell) and cells.is_marked(
                language.translate(cell, "yes_no")
            )
        except cells.CellError as error:
            heading = self._layout.titles[place]
            problem = Problem(self._grid.source, as_message(error), (number,), heading, cell)
            self._findings.errors.append(problem)
            return True


def _session_in(heading: str) -> str:
    return next(filter(HALF_DAYS.meaning, re.split(r"[\s()_-]+", heading)), heading)


def _start(text: str) -> cells.WrittenTime | None:
    try:
        return cells.written_range(text)[0]
    except cells.CellError:
        return None


def _follows_in_the_evening(before: cells.WrittenTime, start: cells.WrittenTime) -> bool:
    """Tell whether a range is the `6-8` of `10-1, 6-8`: on the 12-hour clock, and out of order."""
    is_early = start.is_open and start.seconds < 8 * cells.HOUR and not start.text.startswith("0")
    return is_early and start.seconds < before.seconds < 13 * cells.HOUR


def unfold_days(
    grid: TableGrid, layout: SheetLayout, body: Body, rows: TextTable, findings: Findings
) -> TextTable:
    """Make a record for each day of a table that has days and no times, as pins does."""
    place = layout.places["day"][0]
    days = DayCells(grid, layout.titles, findings)
    days.learn([(number, place, row[place]) for number, row in body.items()])
    records = [
        (number, "", row | {"day": day})
        for number, row in rows.rows.items()
        for day in days.of(body[number][place])
    ]
    return rows.with_records(rows.headings, records)
