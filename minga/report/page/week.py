"""The week as rows against time: a row for each box, and for each doctor who is in none."""

from collections import defaultdict
from dataclasses import dataclass, replace

from minga.domain import PlanResult
from minga.report.page.floors import in_walking_order
from minga.report.shifts import DoctorShift, by_box_and_day, days_in_use, owners_of
from minga.translation import Translator


@dataclass(frozen=True)
class WeekRow:
    """One line of a day's chart: a box, or a doctor's shifts outside any box."""

    name: str
    detail: str
    shifts: list[DoctorShift]
    corridor: str | None = None
    owners: tuple[str, ...] = ()
    weeks: str = ""
    """On which dates its shifts occur, in words. Blank for every week."""

    def kind(self, shift: DoctorShift) -> str:
        """Name the CSS class that colours a shift."""
        if shift.box:
            return "own" if shift.specialty in self.owners else "guest"
        return "unseated" if shift.unseated else "procedure"


def list_rows(
    result: PlanResult, shifts: list[DoctorShift], translate: Translator
) -> dict[int, list[WeekRow]]:
    """List each day's rows: the shifts without a box, the boxes, and then the procedures.

    Shifts on other dates have a row of their own, so that none hides another.
    """
    held, owners = by_box_and_day(shifts), result.draft.preassignment.owners
    corridors = {box.name: box.corridor for box in in_walking_order(result)}
    elsewhere: dict[tuple[int, bool], dict[str, list[DoctorShift]]] = defaultdict(dict)
    for shift in shifts:
        if not shift.box:
            elsewhere[shift.day, shift.unseated].setdefault(shift.doctor, []).append(shift)

    def by_weeks(row: WeekRow) -> list[WeekRow]:
        groups: dict[str, list[DoctorShift]] = {}
        for shift in sorted(row.shifts, key=lambda shift: shift.recurrence):
            groups.setdefault(translate.render(shift.weeks), []).append(shift)
        rows = [replace(row, shifts=some, weeks=weeks) for weeks, some in groups.items()]
        return rows or [row]

    def without_box(day: int, unseated: bool) -> list[WeekRow]:
        name = translate("No box") if unseated else translate("Procedure")
        return [
            WeekRow(name, some[0].specialty, some) for some in elsewhere[day, unseated].values()
        ]

    def in_boxes(day: int) -> list[WeekRow]:
        return [
            WeekRow(name, owners_of(name, result), held[name, day], corridor, owners[name])
            for name, corridor in corridors.items()
        ]

    return {
        day: [
            part
            for row in without_box(day, True) + in_boxes(day) + without_box(day, False)
            for part in by_weeks(row)
        ]
        for day in days_in_use(result)
    }
