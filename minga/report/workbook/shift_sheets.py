"""The workbook's sheets of who is where, and when."""

from collections.abc import Iterator

from minga.domain import EVERY_WEEK, Box, Recurrence, clock
from minga.replanning.edits import TAKEN, describe_weeks
from minga.report.data import ReportData
from minga.report.shifts import DoctorShift, by_box_and_day, days_in_use, owners_of
from minga.report.workbook.sheet import Cell, SheetContents, Styled
from minga.translation import phrase

_BOX = {phrase("Box"): 14, phrase("Corridor"): 12, phrase("Floor"): 8, phrase("Owner"): 28}
_DOCTOR = {phrase("Doctor"): 28, phrase("Specialty"): 28}
_TIMES = {phrase("Day"): 12, phrase("Start"): 9, phrase("End"): 11, phrase("Hours"): 9}
_DATES = {phrase("Weeks"): 20, phrase("First date"): 13, phrase("Last date"): 13}


class ShiftSheets:
    """Builds the sheets that show a plan's shifts."""

    def __init__(self, data: ReportData) -> None:
        self._data, result = data, data.result
        self._result, self._week = result, result.hospital.week
        self._translate = data.translate
        self._shifts = data.shifts
        self._held = by_box_and_day(self._shifts)
        self._boxes = {box.name: box for box in result.hospital.boxes}
        self._year = result.hospital.year
        self._date_columns = _DATES if self._year else {}
        self._time_columns = _TIMES | self._date_columns

    def grid(self, day: int) -> SheetContents:
        """Build a day's sheet of boxes against time.

        Every block names its doctor, so that filtering a time for blanks finds empty boxes.
        A box has a row for each set of dates, which marks what its other rows take on any of them.
        """
        rows = [row for box in self._boxes.values() for row in self._box_rows(box, day)]
        rows += [
            self._place_of(shift) + self._dates(shift.recurrence) + self._blocks([shift])
            for shift in self._held["", day]
        ]
        longest = max(len(doctor.name) for doctor in self._result.hospital.doctors)
        width = min(max(longest + 1, 8), 16)  # Short ids leave a whole day legible on one page.
        times = [(self._week.clock(b), width) for b in range(self._week.start, self._week.end)]
        legend = self._translate("In italics: a doctor of another specialty than the box's owner")
        return SheetContents(
            self._translate.day(day),
            self._columns(_BOX | self._date_columns) + times,
            rows,
            legend=legend,
        )

    def by_doctor(self) -> SheetContents:
        """Build the list of every shift, by doctor."""
        rows = [
            [
                *_who(shift),
                *self._when(shift),
                self._translate(shift.activity),
                *self._place_of(shift),
            ]
            for shift in self._shifts
        ]
        columns = self._columns(_DOCTOR | self._time_columns | {phrase("Activity"): 15} | _BOX)
        return SheetContents(self._translate("By doctor"), columns, rows)

    def by_box(self) -> SheetContents:
        """Build the list of consultations by box. A box that no one uses has a row too."""
        days, rows = days_in_use(self._result), []
        for box in self._boxes.values():
            shifts = [shift for day in days for shift in self._held[box.name, day]]
            used = [self._place(box) + self._when(shift) + _who(shift) for shift in shifts]
            rows += used or [self._place(box) + [None] * len(self._time_columns | _DOCTOR)]
        return SheetContents(
            self._translate("By box"), self._columns(_BOX | self._time_columns | _DOCTOR), rows
        )

    def unseated(self) -> SheetContents:
        """Build the list of shifts that have no box, and of the dates that closures add."""
        data, rows = self._data, []
        shifts = [shift for shift in self._shifts if shift.unseated] + [
            DoctorShift(
                entry.start,
                entry.end,
                recurrence=Recurrence.on(when),
                day=entry.day,
                doctor=entry.doctor,
                specialty=entry.specialty,
            )
            for entry in data.stranded
            for when in data.diary.dates_of(entry)
        ]
        columns = _DOCTOR | _TIMES | (_DATES if data.stranded else self._date_columns)
        for shift in shifts:
            dates = self._date_cells(shift.recurrence) if data.stranded and not self._year else []
            rows.append(_who(shift) + self._when(shift) + dates)
        return SheetContents(self._translate("No box"), self._columns(columns), rows)

    def _columns(self, widths: dict[str, int]) -> list[tuple[str, int]]:
        return [(self._translate(heading), width) for heading, width in widths.items()]

    def _when(self, shift: DoctorShift) -> list[Cell]:
        times = clock(shift.start), clock(shift.end), shift.hours
        return [self._translate.day(shift.day), *times, *self._dates(shift.recurrence)]

    def _dates(self, recurrence: Recurrence) -> list[Cell]:
        return self._date_cells(recurrence) if self._year else []

    def _date_cells(self, recurrence: Recurrence) -> list[Cell]:
        return [self._translate.render(describe_weeks(recurrence.weeks)), *recurrence.cells[1:]]

    def _box_rows(self, box: Box, day: int) -> Iterator[list[Cell]]:
        held = self._held[box.name, day]
        for recurrence in sorted({shift.recurrence for shift in held}) or [EVERY_WEEK]:
            dates = recurrence.mask(day, self._year)
            cells = self._blocks([shift for shift in held if shift.recurrence == recurrence])
            if self._year:
                met = self._blocks([s for s in held if s.recurrence.mask(day, self._year) & dates])
                taken = Styled(TAKEN, "taken")
                cells = [cell or (other and taken) for cell, other in zip(cells, met, strict=True)]
            yield self._place(box) + self._dates(recurrence) + cells

    def _place(self, box: Box) -> list[Cell]:
        return [box.name, box.corridor, box.floor, owners_of(box.name, self._result)]

    def _place_of(self, shift: DoctorShift) -> list[Cell]:
        if shift.box:
            return self._place(self._boxes[shift.box])
        mark = Styled(self._translate("No box"), "alert") if shift.unseated else None
        return [mark, None, None, None]

    def _blocks(self, shifts: list[DoctorShift]) -> list[Cell]:
        week, cells = self._week, {}
        for shift in shifts:
            owners = self._result.draft.preassignment.owners.get(shift.box, ())
            seated = "owner" if shift.specialty in owners else "guest"
            cell = Styled(shift.doctor, "unseated" if shift.unseated else seated)
            for minute in range(shift.start, shift.end, week.block_minutes):
                cells[minute // week.block_minutes] = cell
        return [cells.get(block) for block in range(week.start, week.end)]


def _who(shift: DoctorShift) -> list[Cell]:
    return [shift.doctor, shift.specialty]
