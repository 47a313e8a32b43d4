"""Gives doctors boxes for their whole weeks at once, where that costs no value.

With the times fixed, this is graph colouring: doctors who meet need different boxes. It finds the
plans in which everyone keeps one box, which no chain of small changes reaches in full boxes.
"""

from collections.abc import Iterator

import numpy as np

from minga.planning.agenda.one_box.colouring import NONE, colour
from minga.planning.agenda.one_box.weeks import boxes_of, changing_weight, one_box_weights, overlaps
from minga.schedule import Schedule, in_box, padded
from minga.solvers import BUDGETS

MOST_WORK = 1_000_000
"""A step takes time in proportion to a group's doctors. This caps steps × doctors, for each move
that the effort allows a doctor-day. Below it, the steps grow with the cube of the doctors."""


def seat_whole_weeks(schedule: Schedule) -> set[int]:
    """Seat each group of doctors by whole weeks, if far fewer then change boxes.

    It returns the doctor-days of those groups. Those for whom it finds no box are left stranded.
    """
    weights, params = one_box_weights(schedule.problem), schedule.problem.params.solver
    random, changed = np.random.default_rng(params.seed), set[int]()
    choices = _equally_good_boxes(schedule)
    for doctors in _groups({d: boxes + boxes_of(schedule, d) for d, boxes in choices.items()}):
        if not (changing := changing_weight(schedule, weights, doctors)):
            continue
        boxes = sorted({box for doctor in doctors for box in choices[doctor]})
        position = {box: number for number, box in enumerate(boxes)}
        lists = padded([[position[box] for box in choices[doctor]] for doctor in doctors])
        meet = overlaps(schedule.problem, doctors, schedule.hold)
        neighbours = padded([np.flatnonzero(row).tolist() for row in meet])
        worth, found = np.array([weights[d] for d in doctors]), np.full(len(doctors), NONE)
        size, moves = len(doctors), BUDGETS[params.effort].moves_per_doctor_day
        steps = moves * (size + min(size**3 // 100, MOST_WORK // size))
        colour(neighbours, lists, worth, steps, random, found)
        if worth[found == NONE].sum() <= changing / 2:
            changed.update(d for doctor in doctors for d in schedule.problem.week_of[doctor])
            for doctor, number in zip(doctors, found.tolist(), strict=True):
                box = None if number == NONE else boxes[number]
                for d in schedule.problem.week_of[doctor]:
                    schedule.place({d: in_box(box, schedule.consultations(d))})
    return changed


def _equally_good_boxes(schedule: Schedule) -> dict[int, list[int]]:
    """List, by doctor, the boxes in which their whole week is worth just what it is now.

    A doctor who has none stays put, and is in the way of the others.
    """
    problem, stranded, choices = schedule.problem, set(schedule.stranded()), {}
    for doctor, week in enumerate(problem.week_of):
        if (days := [d for d in week if schedule.consultations(d)]) and stranded.isdisjoint(days):
            values = sum(problem.rates[d] * schedule.consultations(d).bit_count() for d in days)
            equal = abs(values - schedule.value(days)) < 1e-9 * problem.top_rate
            if boxes := [box for c in np.flatnonzero(equal) for box in problem.classes[c]]:
                choices[doctor] = boxes
    while True:
        moving = {d for doctor in choices for d in problem.week_of[doctor]}
        occupied = {schedule.box(d) for d in schedule.tasks if d not in moving}
        for doctor, boxes in choices.items():
            full = {b for b in boxes if b in occupied and _is_full(schedule, doctor, b, moving)}
            boxes[:] = [box for box in boxes if box not in full]
        if all(choices.values()):
            return choices
        choices = {doctor: boxes for doctor, boxes in choices.items() if boxes}


def _is_full(schedule: Schedule, doctor: int, box: int, moving: set[int]) -> bool:
    week = schedule.problem.week_of[doctor]
    return any(schedule.consultations(d) & ~schedule.room_for(d, box, moving) for d in week)


def _groups(choices: dict[int, list[int]]) -> Iterator[list[int]]:
    """Split the doctors into the smallest groups that compete for no box with one another."""
    groups: list[tuple[set[int], list[int]]] = []
    for doctor, boxes in choices.items():
        joined = [group for group in groups if not group[0].isdisjoint(boxes)]
        groups = [group for group in groups if group[0].isdisjoint(boxes)]
        members = [member for _, some in joined for member in some]
        groups.append((set(boxes).union(*(some for some, _ in joined)), [*members, doctor]))
    return (sorted(members) for _, members in groups)
