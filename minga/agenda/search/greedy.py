"""The thesis's starting agenda [5.3.3]."""

from collections import Counter

import numpy as np

from minga.agenda.problem import FORBIDDEN, AgendaProblem
from minga.agenda.seating import Seating
from minga.domain import blocks_of


def greedy_start(problem: AgendaProblem) -> Seating:
    """Build a first seating, in which the longest days take the best free boxes.

    Procedures go to each specialty's peaks beforehand, and pinned doctors go first. One who finds
    no box is left stranded, for the MIPs to seat.
    """
    seating = Seating(problem)
    procedures_at_peaks(seating)
    doctors = problem.hospital.doctors

    def priority(index: int) -> tuple[bool, int]:
        doctor_day = problem.doctor_days[index]
        pinned = (doctors[doctor_day.doctor].name, doctor_day.day) in problem.pinned
        return not pinned, -doctor_day.length

    for doctor_day in sorted(range(len(problem.doctor_days)), key=priority):
        seating.place(
            doctor_day, _best_free_box(seating, doctor_day), seating.consultations[doctor_day]
        )
    return seating


def procedures_at_peaks(seating: Seating) -> None:
    """Put each doctor's procedures in the blocks where their specialty is busiest."""
    problem = seating.problem
    doctors = problem.hospital.doctors
    crowd = Counter(
        (doctors[doctor_day.doctor].specialty, doctor_day.day, block)
        for doctor_day in problem.doctor_days
        for block in blocks_of(doctor_day.blocks)
    )
    for doctor, week in zip(doctors, problem.week_of, strict=True):
        open_blocks = [
            (index, (doctor.specialty, problem.doctor_days[index].day, block))
            for index in week
            for block in blocks_of(problem.doctor_days[index].flexible)
        ]
        open_blocks.sort(key=lambda entry: -crowd[entry[1]])
        for index, moment in open_blocks[: doctor.procedure_blocks]:
            seating.consultations[index] &= ~(1 << moment[2])
            crowd[moment] -= 1


def _best_free_box(seating: Seating, doctor_day: int) -> int | None:
    rates = seating.problem.rates[doctor_day]
    for box_class in map(int, np.argsort(-rates, kind="stable")):
        if rates[box_class] == FORBIDDEN:
            break
        for box in seating.problem.classes[box_class]:
            if not seating.consultations[doctor_day] & ~seating.room_for(doctor_day, box):
                return box
    return None
