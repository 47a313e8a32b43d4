"""The map: floors, their corridors, and each run of boxes with one owner."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from minga.domain import Box, PlanResult
from minga.report.shifts import Shift, open_hours, owners_of


@dataclass(frozen=True)
class Stretch:
    owners: str
    shared: bool
    boxes: list[tuple[Box, float]]
    """Each with the share of the week in which it holds a consultation."""


def natural(name: str) -> list[tuple[int, str]]:
    """A sort key that puts 2 before 10, and the floor -2 before -1."""
    parts = re.split(r"(\A-[0-9]{1,9}|[0-9]{1,9})", name)
    return [(int(part), "") if i % 2 else (0, part) for i, part in enumerate(parts)]


def list_floors(result: PlanResult, shifts: list[Shift]) -> dict[str, dict[str, list[Stretch]]]:
    """By floor, the top one first, and by corridor."""
    minutes: Counter[str] = Counter()
    for shift in shifts:
        minutes[shift.spell.box] += shift.spell.end - shift.spell.start
    week_minutes = 60 * open_hours(result)

    names = sorted(dict.fromkeys(box.floor for box in result.hospital.boxes), key=natural)
    floors: dict[str, dict[str, list[Stretch]]] = {name: {} for name in reversed(names)}
    boxes = sorted(in_walking_order(result), key=lambda box: box.floor)
    for (floor, corridor, owners), run in groupby(
        boxes, lambda box: (box.floor, box.corridor, owners_of(box.name, result))
    ):
        used = [(box, minutes[box.name] / week_minutes) for box in run]
        shared = len(result.draft.preassignment.owners[used[0][0].name]) > 1
        floors[floor].setdefault(corridor, []).append(Stretch(owners, shared, used))
    return floors


def in_walking_order(result: PlanResult) -> list[Box]:
    boxes = result.hospital.boxes
    return sorted(boxes, key=lambda box: (natural(box.corridor), box.corridor, natural(box.name)))
