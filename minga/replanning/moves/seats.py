"""Moves doctors to better boxes where that pays, at the times that they have."""

from collections.abc import Collection, Iterable

import numpy as np

from minga.replanning.moves.priced_plan import TOLERANCE, PricedPlan
from minga.schedule import FORBIDDEN

MOST_DISPLACED = 2
"""A doctor-day takes a box only if no more than this many others are in its way."""
BOXES_TRIED = 12
"""It tries no more than this many boxes in which somebody is in its way."""


def improve_seats(plan: PricedPlan, doctor_days: Iterable[int] | None = None) -> float:
    """Move these doctor-days, or all, until no move pays. Returns the gain."""
    waiting = list(range(len(plan.doctors)) if doctor_days is None else doctor_days)
    total = 0.0
    while (gain := sum(move_if_it_pays(plan, doctor_day) for doctor_day in waiting)) > 0:
        total += gain
    return total


def move_if_it_pays(plan: PricedPlan, doctor_day: int, only: Collection[int] = ()) -> float:
    """Move a doctor-day to the best box that pays, among `only` if given. Returns the gain.

    Those who are in its way take the best boxes that are free, its own included.
    """
    tried = 0
    for box in better_boxes(plan, doctor_day):
        if only and box not in only:
            continue
        displaced = in_the_way(plan, doctor_day, box)
        tried += bool(displaced)
        if len(displaced) > MOST_DISPLACED or (displaced and tried > BOXES_TRIED):
            continue
        mark = plan.mark()
        gain = plan.move(doctor_day, box)
        for other in displaced:
            # The last one must leave a gain. The others might be made up for.
            least = plan.joint_worth(other) - gain if other == displaced[-1] else FORBIDDEN
            free = _best_free_box(plan, other, least)
            gain = FORBIDDEN if free is None else gain + plan.move(other, free)
        if gain > TOLERANCE:
            return gain
        plan.undo_to(mark)
    return 0


def better_boxes(plan: PricedPlan, doctor_day: int) -> list[int]:
    """List the boxes that would pay a doctor-day if they were free, the best first."""
    if not plan.schedule.consultations[doctor_day]:
        return []
    return _boxes_above(plan, doctor_day, plan.joint_worth(doctor_day))


def in_the_way(plan: PricedPlan, doctor_day: int, box: int) -> list[int]:
    """List the others in a box whose holds overlap this doctor-day's, or those that move with it.

    Of others that move together, it lists one.
    """
    others = (d for own in plan.moving_with(doctor_day) for d in plan.schedule.in_the_way(own, box))
    return list({min(plan.moving_with(other)): other for other in others}.values())


def _best_free_box(plan: PricedPlan, doctor_day: int, least: float) -> int | None:
    boxes = _boxes_above(plan, doctor_day, least)
    return next((box for box in boxes if not in_the_way(plan, doctor_day, box)), None)


def _boxes_above(plan: PricedPlan, doctor_day: int, least: float) -> list[int]:
    worths = plan.worths(doctor_day)
    boxes = np.flatnonzero(worths > least + TOLERANCE)
    ranked: list[int] = boxes[np.argsort(-worths[boxes], kind="stable")].tolist()
    return ranked
