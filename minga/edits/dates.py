"""Gives a workbook's shifts the dates that only agenda.csv states in full."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from minga.domain import EVERY_WEEK, Recurrence
from minga.edits.views import DayKey, StatedShift, View


def has_dates(agenda: View) -> bool:
    """Whether some shift of a plan does not occur every week."""
    return any(row.shift.recurrence != EVERY_WEEK for row in agenda.shifts)


def with_dates(sheets: Sequence[View], agenda: View) -> list[View]:
    """Date each shift of the sheet By doctor as agenda.csv dates the one at the same times.

    The other sheets keep only their owners, since a grid cannot tell weeks apart.
    """
    return [
        replace(sheet, shifts=_dated(sheet.shifts, agenda))
        if sheet.for_editing_shifts
        else replace(sheet, shifts=(), activities=())
        for sheet in sheets
    ]


def _dated(rows: Sequence[StatedShift], agenda: View) -> tuple[StatedShift, ...]:
    at_times: dict[tuple[DayKey, str, int, int], list[Recurrence]] = defaultdict(list)
    on_day: dict[DayKey, Recurrence] = {}
    for activity in agenda.activities:
        for day, shifts in agenda.days(activity).items():
            for shift in shifts:  # In the order in which the sheet lists them.
                at_times[day, activity, shift.start, shift.end].append(shift.recurrence)
                on_day.setdefault(day, shift.recurrence)

    def recurrence(row: StatedShift) -> Recurrence:
        same = at_times[row.day, row.activity, row.shift.start, row.shift.end]
        return same.pop(0) if same else on_day.get(row.day, EVERY_WEEK)

    return tuple(row.on(recurrence(row)) for row in rows)
