"""Reads the sheets of an edited plan.xlsx, in any language that Minga writes."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar, get_args

from minga.domain import DAYS, EVERY_WEEK, Hospital, Recurrence
from minga.errors import InputError, Problem
from minga.files import lower_ascii
from minga.ingest.columns import parse_weeks
from minga.ingest.readers import Grid
from minga.params import Params
from minga.plan_io.rows import (
    CONSULTATION,
    PROCEDURE,
    AgendaRow,
    HospitalNames,
    date_reader,
    expected_dates,
    read_minutes,
)
from minga.replanning.edits.dates import TAKEN
from minga.replanning.edits.views import StatedOwners, View
from minga.translation import Translator, as_message, message

Meaning = TypeVar("Meaning")
Row = dict[str, str]
"""Cells by their English heading."""

_TRANSLATORS = [Translator(code) for code in get_args(Params.model_fields["language"].annotation)]


def _words(*english: str) -> dict[str, str]:
    return {lower_ascii(say(word)): word for word in english for say in _TRANSLATORS}


_SHIFT_COLUMNS = ("Doctor", "Day", "Start", "End", "Box")
_END_COLUMNS = ("First date", "Last date")
_HEADINGS = _words(
    *_SHIFT_COLUMNS, *_END_COLUMNS, "Weeks", "Activity", "Owner", "Specialty", "Corridor", "Floor"
)
_SHEETS = _words("By doctor", "By box")
_ACTIVITIES = {word: it.lower() for word, it in _words("Consultation", "Procedure").items()}
_NO_BOX = _words("No box")
_DAYS = {
    lower_ascii(name): day
    for day, short in enumerate(DAYS)
    for name in (short, *(say.day(day) for say in _TRANSLATORS))
}


def workbook_views(path: Path, hospital: Hospital) -> tuple[list[View], list[Problem]]:
    """Read a view from each sheet of shifts, and warn of cells that only inform, yet were changed.

    Raises InputError with every unreadable cell.
    """
    from minga.ingest.readers.excel import read_sheets  # Here, as its libraries load slowly.

    sheets = [_SheetReader(path.name, grid, hospital) for grid in read_sheets(path)]
    if not any(sheet.kind == "By doctor" for sheet in sheets):
        advice = message("has no sheet By doctor. Edit the plan.xlsx that Minga wrote.")
        raise InputError([Problem(path.name, advice)])
    views = [view for sheet in sheets if (view := sheet.read())]
    if errors := [error for sheet in sheets for error in sheet.errors]:
        raise InputError(errors)
    return views, [warning for sheet in sheets for warning in sheet.warnings]


class _SheetReader:
    """Reads one worksheet, and gathers what is wrong with it."""

    def __init__(self, file: str, grid: Grid, hospital: Hospital) -> None:
        self.kind = _SHEETS.get(lower_ascii(grid.source))
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self._place = message("{file}, sheet {sheet}", file=file, sheet=grid.source)
        self._weekday = _DAYS.get(lower_ascii(grid.source))
        self._hospital, self._names = hospital, HospitalNames(hospital)
        self._filled = [(number, row) for number, row in enumerate(grid.rows, 1) if any(row)]
        self._written: dict[str, str] = {}
        """Each heading as the sheet writes it."""
        self._read_date = date_reader((), ())

    def read(self) -> View | None:
        """Return the sheet's view. None if it is a sheet that only informs."""
        if self.kind:
            return self._list(by_doctor=self.kind == "By doctor")
        return None if self._weekday is None else self._grid(self._weekday)

    def _list(self, by_doctor: bool) -> View:
        shifts, owners = [], []
        needed = (*_SHIFT_COLUMNS, "Activity") if by_doctor else _SHIFT_COLUMNS
        for number, row in self._rows(*needed):
            shift = None
            if any(row[column] for column in ("Doctor", "Day", "Start", "End")):
                shift = self._shift(number, row)
            if shift:
                shifts.append(shift)
            owners += self._owners(number, row, shift)
            self._check_informing(number, row)
        activities = (CONSULTATION, PROCEDURE) if by_doctor else (CONSULTATION,)
        return View(
            self._place,
            tuple(shifts),
            tuple(owners),
            activities,
            lists_unseated=by_doctor,
            for_editing_shifts=by_doctor,
            for_editing_owners=not by_doctor,
        )

    def _grid(self, day: int) -> View:
        shifts, owners, rows = [], [], list(self._rows("Box"))
        times: dict[str, int] = {}
        for heading in self._written:
            with suppress(ValueError):
                times[heading] = read_minutes(heading)
        length = self._hospital.week.block_minutes
        if len(starts := sorted(set(times.values()))) > 1:
            length = starts[1] - starts[0]
        for number, row in rows:
            owners += self._owners(number, row, None)
            self._check_informing(number, row)
            recurrence = self._recurrence(number, row) or EVERY_WEEK
            for heading, start in times.items():
                if row[heading] and (row[heading] != TAKEN or "Weeks" not in row):
                    doctor = self._names.doctors.spell(row[heading])
                    when = day, start, start + length
                    shifts.append(
                        AgendaRow(number, doctor, *when, CONSULTATION, self._box(row), recurrence)
                    )
        return View(self._place, tuple(shifts), tuple(owners), (CONSULTATION,), day)

    def _rows(self, *needed: str) -> Iterator[tuple[int, Row]]:
        """Yield the rows under the headings, which a title may stand above."""
        for place, (_, cells) in enumerate(self._filled):
            header = [_HEADINGS.get(lower_ascii(cell), cell) for cell in cells]
            if all(header.count(column) == 1 for column in needed):
                self._written = dict(zip(header, cells, strict=True))
                rows = [
                    (number, dict.fromkeys(header, "") | dict(zip(header, row, strict=False)))
                    for number, row in self._filled[place + 1 :]
                ]
                ends = (row.get(column, "") for _, row in rows for column in _END_COLUMNS)
                self._read_date = date_reader(ends, expected_dates(self._hospital))
                yield from rows
                return
        advice = message("has lost its headings. Restore them as Minga wrote them.")
        self.errors.append(Problem(self._place, advice))

    def _cell(
        self, number: int, row: Row, column: str, parse: Callable[[str], Meaning]
    ) -> Meaning | None:
        try:
            return parse(row[column])
        except ValueError as advice:
            heading, text = self._written[column], as_message(advice)
            self.errors.append(Problem(self._place, text, (number,), heading, row[column]))
            return None

    def _recurrence(self, number: int, row: Row) -> Recurrence | None:
        """Read a row's weeks and dates, which only the sheets of a plan with dates have."""
        known = len(self.errors)
        weeks = row.get("Weeks") and self._cell(number, row, "Weeks", parse_weeks)
        first, last = (
            self._cell(number, row, column, self._read_date) if column in row else None
            for column in _END_COLUMNS
        )
        try:
            return None if self.errors[known:] else Recurrence(weeks or "every", first, last)
        except ValueError as advice:
            self.errors.append(Problem(self._place, as_message(advice) + ".", (number,)))
            return None

    def _shift(self, number: int, row: Row) -> AgendaRow | None:
        day = self._cell(number, row, "Day", _day)
        start, end = (self._cell(number, row, name, read_minutes) for name in ("Start", "End"))
        activity = (
            self._cell(number, row, "Activity", _activity) if "Activity" in row else CONSULTATION
        )
        recurrence = self._recurrence(number, row) or EVERY_WEEK
        if day is None or start is None or end is None or activity is None:
            return None
        doctor = self._names.doctors.spell(row["Doctor"])
        return AgendaRow(number, doctor, day, start, end, activity, self._box(row), recurrence)

    def _box(self, row: Row) -> str:
        box = self._names.boxes.spell(row["Box"])
        return "" if lower_ascii(box) in _NO_BOX and not self._names.boxes.find(box) else box

    def _owners(self, number: int, row: Row, shift: AgendaRow | None) -> list[StatedOwners]:
        if "Owner" not in row or not (box := self._box(row)):
            return []
        if shift and shift.activity == PROCEDURE:
            return []
        owners = tuple(map(self._names.specialties.spell, self._split_owners(row["Owner"])))
        return [StatedOwners(number, box, owners, (shift.doctor, shift.day) if shift else None)]

    def _split_owners(self, cell: str) -> Iterable[str]:
        """Split at each plus sign, except within a specialty's own name."""
        parts = cell.split("+") if cell else []
        while parts:
            runs = ("+".join(parts[:n]).strip() for n in range(len(parts), 0, -1))
            name = next(
                (run for run in runs if self._names.specialties.find(run)), parts[0].strip()
            )
            yield name
            parts = parts[name.count("+") + 1 :]

    def _check_informing(self, number: int, row: Row) -> None:
        """Warn of a specialty, corridor or floor that someone changed in the hope of an effect."""
        doctor, box = (
            self._names.doctors.find(row.get("Doctor", "")),
            self._names.boxes.find(row["Box"]),
        )
        facts = {"Specialty": doctor.specialty} if doctor else {}
        facts |= {"Corridor": box.corridor, "Floor": box.floor} if box else {}
        for column, fact in facts.items():
            if row.get(column) and lower_ascii(row[column]) != lower_ascii(fact):
                advice = message("is not read: the tables say {fact!r}.", fact=fact)
                heading = self._written[column]
                self.warnings.append(Problem(self._place, advice, (number,), heading, row[column]))


def _day(cell: str) -> int:
    if lower_ascii(cell) not in _DAYS:
        raise ValueError(message("is not a day. Write one of {days}.", days=", ".join(DAYS)))
    return _DAYS[lower_ascii(cell)]


def _activity(cell: str) -> str:
    if lower_ascii(cell) not in _ACTIVITIES:
        raise ValueError(message("is not an activity. Write consultation or procedure."))
    return _ACTIVITIES[lower_ascii(cell)]
