"""Places procedures: within a day so that it has few pieces, and among a period's days."""

from collections.abc import Collection, Sequence

from minga.agenda.problem import FORBIDDEN
from minga.agenda.seating import IndexedSeat, Seating
from minga.domain import blocks_of, count_runs, mask_of


def place_procedures(consultations: int, flexible: int, count: int) -> int:
    """Turn `count` consultations into procedures, and return the consultations that are left.

    They go as late in the day as leaves the fewest pieces.
    """
    for _ in range(count):
        fewer = [consultations & ~(1 << block) for block in blocks_of(consultations & flexible)]
        consultations = min(fewer, key=lambda mask: (count_runs(mask), mask))
    return consultations


def take_seats(seating: Seating, seats: Sequence[IndexedSeat]) -> None:
    """Take these seats, and put the procedures that are left over where they cost least."""
    problem, rows = seating.problem, seating.problem.doctor_days

    def rate(d: int) -> float:
        box, kept = seats[d]
        return FORBIDDEN if box is None or not kept else problem.rate(d, box)

    for period, members in enumerate(problem.periods):
        spare = problem.procedures(period)
        spare -= sum(rows[d].length - seats[d][1].bit_count() for d in members)
        for d in sorted(members, key=rate) if spare else members:
            box, kept = seats[d]
            count = min(spare, (kept & rows[d].flexible).bit_count())
            spare -= count
            seating.place(d, box, place_procedures(kept, rows[d].flexible, count))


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


def spare_procedures(seating: Seating, freed: Collection[int]) -> dict[int, int]:
    """Count, by period, the procedures that some doctor-days can have without stranding others."""
    problem, spare = seating.problem, {}
    for period in sorted({problem.doctor_days[d].period for d in freed}):
        others = [d for d in problem.periods[period] if d not in freed]
        needed = sum(problem.doctor_days[d].length - _room(seating, d).bit_count() for d in others)
        if problem.procedures(period):
            spare[period] = problem.procedures(period) - needed
    return spare


def settle_procedures(seating: Seating, changed: Collection[int], before: Sequence[int]) -> None:
    """Give each period its number of procedures again, after some doctor-days changed theirs.

    Missing ones go back to where they were `before`, if they can. A surplus is taken from the other
    days: first where their box has room, and else by stranding them.
    """
    problem, rows = seating.problem, seating.problem.doctor_days
    for period in sorted({rows[d].period for d in changed}):
        week = problem.periods[period]
        surplus = sum(rows[d].length - seating.consultations[d].bit_count() for d in week)
        surplus -= problem.procedures(period)
        for index, former in [(d, former) for former in (True, False) for d in week]:
            box, times = seating.seat(index)
            if surplus < 0:
                open_blocks = times & rows[index].flexible & (~before[index] if former else -1)
                count = min(-surplus, open_blocks.bit_count())
                seating.place(index, box, place_procedures(times, open_blocks, count))
                surplus += count
            elif surplus > 0 and index not in changed:
                room = _room(seating, index)
                regained = blocks_of((room if former else rows[index].blocks) & ~times)[:surplus]
                times |= mask_of(regained)
                seating.place(index, None if times & ~room else box, times)
                surplus -= len(regained)


def _room(seating: Seating, doctor_day: int) -> int:
    """Return the blocks in which a doctor-day could consult in its box. If stranded, it has all."""
    box, times = seating.seat(doctor_day)
    if box is None:
        return seating.problem.doctor_days[doctor_day].blocks if times else 0
    return seating.room_for(doctor_day, box)
