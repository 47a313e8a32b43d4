"""The map: floors, their corridors, and each run of boxes with one owner."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby

from minga.domain import Box, PlanResult
from minga.report.shifts import DoctorShift, open_hours, owners_of


@dataclass(frozen=True)
class BoxGroup:
    """Neighbouring boxes with the same owners."""

    owners: str
    shared: bool
    boxes: list[tuple[Box, float]]
    """Each with the share of the week in which it holds a consultation."""


def natural(name: str) -> list[tuple[int, str]]:
    """Return a sort key that puts 2 before 10, and the floor -2 before -1."""
    parts = re.split(r"(\A-[0-9]{1,9}|[0-9]{1,9})", name)
    return [(int(part), "") if i % 2 else (0, part) for i, part in enumerate(parts)]


def list_floors(
    result: PlanResult, shifts: list[DoctorShift]
) -> dict[str, dict[str, list[BoxGroup]]]:
    """Group the boxes by floor, the top one first, then by corridor and by owner."""
    minutes: dict[str, float] = defaultdict(float)
    for shift in shifts:
        minutes[shift.box] += (shift.end - shift.start) * shift.share
    week_minutes = 60 * open_hours(result)

    names = sorted(dict.fromkeys(box.floor for box in result.hospital.boxes), key=natural)
    floors: dict[str, dict[str, list[BoxGroup]]] = {name: {} for name in reversed(names)}
    boxes = sorted(in_walking_order(result), key=lambda box: box.floor)
    for (floor, corridor, owners), run in groupby(
        boxes, lambda box: (box.floor, box.corridor, owners_of(box.name, result))
    ):
        used = [(box, minutes[box.name] / week_minutes) for box in run]
        shared = len(result.draft.preassignment.owners[used[0][0].name]) > 1
        floors[floor].setdefault(corridor, []).append(BoxGroup(owners, shared, used))
    return floors


def in_walking_order(result: PlanResult) -> list[Box]:
    """Sort the boxes by corridor and name, as someone walking past would meet them."""
    boxes = result.hospital.boxes
    return sorted(boxes, key=lambda box: (natural(box.corridor), box.corridor, natural(box.name)))
