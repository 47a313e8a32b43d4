"""Places procedures within a day so that the day has few pieces."""

from minga.agenda.seating import Seating
from minga.domain import blocks_of, count_runs


def place_procedures(consultations: int, flexible: int, count: int) -> int:
    """Turn `count` consultations into procedures, and return the consultations that are left.

    They go as late in the day as leaves the fewest pieces.
    """
    for _ in range(count):
        fewer = [consultations & ~(1 << block) for block in blocks_of(consultations & flexible)]
        consultations = min(fewer, key=lambda mask: (count_runs(mask), mask))
    return consultations


def gather_procedures(seating: Seating) -> None:
    """Move procedures within each day so that it has fewer pieces, where its box has room."""
    for index, doctor_day in enumerate(seating.problem.doctor_days):
        box, present = seating.box[index], seating.consultations[index]
        if box is not None and present != doctor_day.blocks:
            room = seating.room_for(index, box)
            tidy = place_procedures(
                room, doctor_day.flexible, room.bit_count() - present.bit_count()
            )
            pieces = [
                count_runs(day) + count_runs(doctor_day.blocks & ~day) for day in (present, tidy)
            ]
            if pieces[1] < pieces[0]:
                seating.place(index, box, tidy)
