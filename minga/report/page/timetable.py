"""The week as rows against time: a row for each box, and for each doctor who is in none."""

from collections import defaultdict
from dataclasses import dataclass

from minga.domain import PlanResult
from minga.report.page.floors import in_walking_order
from minga.report.shifts import Shift, by_box_and_day, days_in_use, owners_of
from minga.translation import Translator


@dataclass(frozen=True)
class Row:
    name: str
    detail: str
    shifts: list[Shift]
    corridor: str | None = None
    owners: tuple[str, ...] = ()

    def kind(self, shift: Shift) -> str:
        if shift.spell.box:
            return "own" if shift.specialty in self.owners else "guest"
        return "unseated" if shift.spell.unseated else "procedure"


def list_rows(
    result: PlanResult, shifts: list[Shift], translate: Translator
) -> dict[int, list[Row]]:
    """By day: the shifts without a box, the boxes, and then the procedures."""
    held, owners = by_box_and_day(shifts), result.draft.preassignment.owners
    corridors = {box.name: box.corridor for box in in_walking_order(result)}
    elsewhere: dict[tuple[int, bool], dict[str, list[Shift]]] = defaultdict(dict)
    for shift in shifts:
        if not shift.spell.box:
            elsewhere[shift.day, shift.spell.unseated].setdefault(shift.doctor, []).append(shift)

    def without_box(day: int, unseated: bool) -> list[Row]:
        name = translate("No box") if unseated else translate("Procedure")
        return [Row(name, some[0].specialty, some) for some in elsewhere[day, unseated].values()]

    def in_boxes(day: int) -> list[Row]:
        return [
            Row(name, owners_of(name, result), held[name, day], corridor, owners[name])
            for name, corridor in corridors.items()
        ]

    return {
        day: without_box(day, True) + in_boxes(day) + without_box(day, False)
        for day in days_in_use(result)
    }
