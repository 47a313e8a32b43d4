"""Seats everyone on one date of a closure, by the exact model that seats a stranded weekday."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from minga.domain import Hospital
from minga.params import Params
from minga.planning.agenda import ExactSeating
from minga.schedule import FORBIDDEN, AgendaProblem, DoctorDay, Schedule


class Need(NamedTuple):
    """One doctor's consultations on a date, their box unless closed, and those they may use."""

    blocks: int
    box: str | None
    open_boxes: tuple[str, ...]


def seat_date(hospital: Hospital, needs: Sequence[Need], params: Params) -> tuple[list[str], bool]:
    """Give each doctor a box, moving few, or give none. Also tell if it is proven impossible."""
    number = {box.name: index for index, box in enumerate(hospital.boxes)}
    rates = np.full((len(needs), len(number)), FORBIDDEN)
    for row, need in zip(rates, needs, strict=True):
        row[[number[box] for box in need.open_boxes]] = 1
    days = tuple(DoctorDay(n, 0, need.blocks, 0, 0, n, 0) for n, need in enumerate(needs))
    classes = tuple((box,) for box in number.values())
    schedule = Schedule(AgendaProblem(hospital, params.rules.setup_blocks, days, classes, rates))
    old_boxes = {n: [number[need.box]] for n, need in enumerate(needs) if need.box}
    schedule.place_all({n: (box, needs[n].blocks) for n, (box,) in old_boxes.items()})
    exact = ExactSeating(schedule, params.solver, old_boxes)
    if not exact.seat_everyone():
        return [], exact.impossible
    return [hospital.boxes[box].name for box in schedule.box if box is not None], False
