"""Makes one plan of views that disagree, by taking each fact from the view that was edited."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from minga.errors import InputError, Problem
from minga.plan_io.rows import CONSULTATION, PREASSIGNMENT, PROCEDURE
from minga.replanning.changes import Shift
from minga.replanning.edits.views import StatedOwners, View
from minga.rules import DayKey
from minga.translation import day_name, join, message

Fact = TypeVar("Fact")
Shifts = tuple[Shift, ...]
Owners = tuple[str, ...]


@dataclass(frozen=True)
class Claim(Generic[Fact]):
    """What one view says of a doctor's day, or of a box's owners."""

    fact: Fact
    view: View
    row: int | None
    for_editing: bool


class MergedPlan:
    """The plan that some views state together. Making it raises InputError if edits contradict.

    `original` holds the views of the plan as Minga wrote it. Unless it is `certain` to be the plan
    that was edited, it settles only what the views that are not for editing leave open.
    """

    def __init__(self, views: Sequence[View], original: Sequence[View], certain: bool) -> None:
        self.days: dict[tuple[DayKey, str], Claim[Shifts]] = {}
        """By doctor's day and activity."""
        self.owners: dict[str, Claim[Owners]] = {}
        self.edits: list[tuple[View, str]] = []
        """Each edit that was taken, in words, with the view that it was made in."""
        self.moved_rows: set[tuple[str, int]] = set()
        """The place and number of each row whose box was changed."""
        self._views, self._original, self._certain = views, original, certain
        self._conflicts: list[Problem] = []
        self._boxes_before: dict[DayKey, set[str]] = {}
        for activity in (CONSULTATION, PROCEDURE):
            self._merge_days(activity)
        self._merge_owners()
        if self._conflicts:
            raise InputError(self._conflicts)

    def _merge_days(self, activity: str) -> None:
        stated = [
            (view, view.days(activity)) for view in self._views if activity in view.activities
        ]
        original = next((view.days(activity) for view in self._original if view.activities), None)
        for key in sorted({key for _, days in stated for key in days}):
            known = None if original is None else original.get(key, ())
            claims = [
                Claim(days.get(key, ()), view, None, view.for_editing_shifts)
                for view, days in stated
                if view.weekday in (None, key[1])
                and (view.lists_unseated or key in days or _seated(stated, key))
            ]
            subject = message("{doctor} on {day}", doctor=key[0], day=day_name(key[1]))
            taken, before = self._settle(claims, known, subject, _describe_shifts)
            self.days[key, activity] = taken
            if activity == CONSULTATION and before is not None:
                self._boxes_before[key] = {shift.box for shift in before}

    def _merge_owners(self) -> None:
        original = {row.box: row.owners for view in self._original for row in view.owners}
        claims: dict[str, list[Claim[Owners]]] = defaultdict(list)
        for view, row in self._meant_owners(original):
            claims[row.box].append(Claim(row.owners, view, row.row, view.for_editing_owners))
        for view in self._views:
            if view.place == PREASSIGNMENT:  # A box whose row was deleted has no owner.
                for box in sorted(claims.keys() - {row.box for row in view.owners}):
                    claims[box].append(Claim((), view, None, True))
        for box, some in claims.items():
            subject = message("the owner of box {box}", box=box)
            self.owners[box], _ = self._settle(some, original.get(box), subject, _describe_owners)

    def _meant_owners(self, original: dict[str, Owners]) -> Iterator[tuple[View, StatedOwners]]:
        """Leave out the owner that stays behind in a row whose box was changed."""
        said: dict[str, set[Owners]] = defaultdict(set, {b: {o} for b, o in original.items()})
        rows = [(view, row) for view in self._views for row in view.owners]
        for _, row in rows:
            said[row.box].add(row.owners)
        for view, row in rows:
            left = self._boxes_before.get(row.day) if row.day else None
            if left is not None and row.box not in left:
                self.moved_rows.add((view.place, row.row))
                if not row.owners or any(row.owners in said[box] for box in left):
                    continue
            yield view, row

    def _settle(
        self,
        claims: list[Claim[Fact]],
        known: Fact | None,
        subject: str,
        describe: Callable[[Fact], str],
    ) -> tuple[Claim[Fact], Fact | None]:
        """Return the claim that holds, and the fact before any edit, if that can be told."""
        if len({claim.fact for claim in claims}) == 1:
            return claims[0], known
        untouched = {claim.fact for claim in claims if not claim.for_editing}
        before = known if self._certain or len(untouched) != 1 else untouched.pop()
        edited = [claim for claim in claims if claim.fact != before]
        taken = edited[0]
        if other := next((claim for claim in edited if claim.fact != taken.fact), None):
            advice = message(
                "gives {subject} as {one}, but {place} gives {other}. Make them agree, or name "
                "the one file to read: agenda.csv or plan.xlsx.",
                subject=subject,
                one=describe(taken.fact),
                place=other.view.at(other.row),
                other=describe(other.fact),
            )
            self._conflicts.append(Problem(taken.view.at(taken.row), advice))
        elif before is not None:
            edit = message(
                "Edit in {place}: {subject} is now {now} (was {was}).",
                place=taken.view.at(taken.row),
                subject=subject,
                now=describe(taken.fact),
                was=describe(before),
            )
            self.edits.append((taken.view, edit))
        return taken, before


def _seated(stated: list[tuple[View, dict[DayKey, Shifts]]], key: DayKey) -> bool:
    """Tell whether every view gives a day a box. The list by box has no row for such a day."""
    return not any(shift.unseated for _, days in stated for shift in days.get(key, ()))


def _describe_shifts(shifts: Shifts) -> str:
    described = (shift.as_message() + shift.recurrence.in_brackets() for shift in shifts)
    return join(", ", described) or message("none")


def _describe_owners(owners: Owners) -> str:
    return " + ".join(owners) or message("no one")
