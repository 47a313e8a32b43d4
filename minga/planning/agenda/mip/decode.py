"""Turns a MIP's chosen options into boxes and procedure times."""

from collections import defaultdict
from collections.abc import Sequence

from minga.planning.agenda.mip.options import Option
from minga.planning.agenda.procedures import place_procedures
from minga.schedule import IndexedSeat, Schedule


def decode_seats(schedule: Schedule, chosen: Sequence[Option]) -> dict[int, IndexedSeat]:
    """Give each chosen option's doctor-day one box and its final consultation times."""
    boxes = _assign_pooled_boxes(schedule, chosen)
    consultations = _add_spare_procedures(schedule, chosen)
    return {
        option.doctor_day: (boxes[option.doctor_day], consultations[option.doctor_day])
        for option in chosen
    }


def _assign_pooled_boxes(schedule: Schedule, chosen: Sequence[Option]) -> dict[int, int | None]:
    """Give each doctor a free box of their pool, in order of arrival: the old one if it is free."""
    problem = schedule.problem
    held: dict[tuple[int, int], int] = defaultdict(int)
    boxes: dict[int, int | None] = {}
    for option in sorted(chosen, key=lambda o: o.consultations & -o.consultations):
        boxes[option.doctor_day] = None
        if len(option.boxes) == 1:
            boxes[option.doctor_day] = option.boxes[0]
        elif option.boxes:
            day, needed = problem.doctor_days[option.doctor_day].day, option.hold(problem.setup)
            free = [box for box in option.boxes if not held[day, box] & needed]
            box = min(free, key=lambda box: box != schedule.box[option.doctor_day])
            held[day, box] |= needed
            boxes[option.doctor_day] = box
    return boxes


def _add_spare_procedures(schedule: Schedule, chosen: Sequence[Option]) -> dict[int, int]:
    """Place the procedures that no option implies, where a consultation is worth least."""
    problem = schedule.problem
    spare: dict[int, int] = defaultdict(int)
    for option in chosen:
        before = schedule.consultations[option.doctor_day].bit_count()
        spare[problem.doctor_days[option.doctor_day].period] += (
            option.consultations.bit_count() - before
        )
    consultations = {}
    for option in sorted(
        chosen, key=lambda o: problem.rate(o.doctor_day, o.boxes[0]) if o.boxes else -1
    ):
        doctor_day = problem.doctor_days[option.doctor_day]
        count = min(spare[doctor_day.period], option.spare(doctor_day.flexible))
        spare[doctor_day.period] -= count
        consultations[option.doctor_day] = place_procedures(
            option.consultations, doctor_day.flexible, count
        )
    return consultations
