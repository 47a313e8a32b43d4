"""The thesis's starting agenda [5.3.3]."""

from collections import defaultdict

import numpy as np

from minga.domain import blocks_of
from minga.schedule import FORBIDDEN, AgendaProblem, Schedule


def greedy_start(problem: AgendaProblem) -> Schedule:
    """Build a first seating, in which the longest days take the best free boxes.

    Procedures go to each specialty's peaks beforehand, and pinned doctors go first. One who finds
    no box is left stranded, for the MIPs to seat.
    """
    schedule = Schedule(problem)
    procedures_at_peaks(schedule)
    doctors = problem.hospital.doctors

    def priority(index: int) -> tuple[bool, float]:
        doctor_day = problem.doctor_days[index]
        pinned = (doctors[doctor_day.doctor].name, doctor_day.day) in problem.pinned
        return not pinned, -doctor_day.length * doctor_day.share

    for doctor_day in sorted(range(len(problem.doctor_days)), key=priority):
        if schedule.box[doctor_day] is None:
            group = problem.with_tied([doctor_day])
            box = _best_free_box(schedule, group)
            schedule.place_all({member: (box, schedule.consultations[member]) for member in group})
    return schedule


def procedures_at_peaks(schedule: Schedule) -> None:
    """Put each doctor's procedures in the blocks where their specialty is busiest."""
    problem = schedule.problem
    doctors = problem.hospital.doctors
    crowd: dict[tuple[str, int, int], float] = defaultdict(float)
    for doctor_day in problem.doctor_days:
        for block in blocks_of(doctor_day.blocks):
            crowd[doctors[doctor_day.doctor].specialty, doctor_day.day, block] += doctor_day.share
    for period, week in enumerate(problem.periods):
        open_blocks = [
            (index, (doctors[details.doctor].specialty, details.day, block))
            for index in week
            for details in [problem.doctor_days[index]]
            for block in blocks_of(details.flexible)
        ]
        open_blocks.sort(key=lambda entry: -crowd[entry[1]])
        for index, moment in open_blocks[: problem.procedures(period)]:
            schedule.consultations[index] &= ~(1 << moment[2])
            crowd[moment] -= problem.doctor_days[index].share


def _best_free_box(schedule: Schedule, group: list[int]) -> int | None:
    """Find the best box that has room for all of some doctor-days that are tied."""
    rates = schedule.problem.rates[group[0]]
    for box_class in map(int, np.argsort(-rates, kind="stable")):
        if rates[box_class] == FORBIDDEN:
            break
        for box in schedule.problem.classes[box_class]:
            for member in group:
                if schedule.consultations[member] & ~schedule.room_for(member, box):
                    break
            else:
                return box
    return None
