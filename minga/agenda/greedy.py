"""The thesis's starting agenda [5.3.3]."""

from collections import Counter

import numpy as np

from minga.agenda.state import Seating
from minga.seating.blocks import blocks_of
from minga.seating.problem import FORBIDDEN, Problem


def greedy_start(problem: Problem) -> Seating:
    """Procedures go to each specialty's peaks. Then the longest days take the best free boxes.

    Pinned doctors go first. One who finds no box is left stranded, for the MIPs to seat.
    """
    seating = Seating(problem)
    procedures_at_peaks(seating)
    doctors = problem.hospital.doctors
    pinned = {(pin.doctor, pin.day) for pin in problem.hospital.pins}

    def turn(index: int) -> tuple[bool, int]:
        duty = problem.duties[index]
        return (doctors[duty.doctor].name, duty.day) not in pinned, -duty.length

    for duty in sorted(range(len(problem.duties)), key=turn):
        seating.place(duty, _best_free_box(seating, duty), seating.consultations[duty])
    return seating


def procedures_at_peaks(seating: Seating) -> None:
    problem = seating.problem
    doctors = problem.hospital.doctors
    crowd = Counter(
        (doctors[duty.doctor].specialty, duty.day, block)
        for duty in problem.duties
        for block in blocks_of(duty.blocks)
    )
    for doctor, week in zip(doctors, problem.duties_of, strict=True):
        open_blocks = [
            (index, (doctor.specialty, problem.duties[index].day, block))
            for index in week
            for block in blocks_of(problem.duties[index].flexible)
        ]
        open_blocks.sort(key=lambda entry: -crowd[entry[1]])
        for index, moment in open_blocks[: doctor.procedure_blocks]:
            seating.consultations[index] &= ~(1 << moment[2])
            crowd[moment] -= 1


def _best_free_box(seating: Seating, duty: int) -> int | None:
    rates = seating.problem.rates[duty]
    for group in map(int, np.argsort(-rates, kind="stable")):
        if rates[group] == FORBIDDEN:
            break
        for box in seating.problem.classes[group]:
            if not seating.consultations[duty] & ~seating.room_for(duty, box):
                return box
    return None
