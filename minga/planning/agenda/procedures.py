"""Places procedures: within a day so that it has few pieces, and among a period's days."""

from collections.abc import Collection, Sequence

from minga.domain import blocks_of, count_runs, mask_of
from minga.schedule import FORBIDDEN, IndexedSeat, Schedule


def place_procedures(consultations: int, flexible: int, count: int) -> int:
    """Turn `count` consultations into procedures, and return the consultations that are left.

    They go as late in the day as leaves the fewest pieces.
    """
    for _ in range(count):
        fewer = [consultations & ~(1 << block) for block in blocks_of(consultations & flexible)]
        consultations = min(fewer, key=lambda mask: (count_runs(mask), mask))
    return consultations


def take_seats(schedule: Schedule, seats: Sequence[IndexedSeat]) -> None:
    """Take these seats, and put the procedures that are left over where they cost least."""
    problem, rows = schedule.problem, schedule.problem.doctor_days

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
            schedule.place(d, box, place_procedures(kept, rows[d].flexible, count))


def gather_procedures(schedule: Schedule) -> None:
    """Move procedures within each day so that it has fewer pieces, where its box has room."""
    for index, doctor_day in enumerate(schedule.problem.doctor_days):
        box, present = schedule.box[index], schedule.consultations[index]
        if box is not None and present != doctor_day.blocks:
            room = schedule.room_for(index, box)
            tidy = place_procedures(
                room, doctor_day.flexible, room.bit_count() - present.bit_count()
            )
            pieces = [
                count_runs(day) + count_runs(doctor_day.blocks & ~day) for day in (present, tidy)
            ]
            if pieces[1] < pieces[0]:
                schedule.place(index, box, tidy)


def spare_procedures(schedule: Schedule, freed: Collection[int]) -> dict[int, int]:
    """Count, by period, the procedures that some doctor-days can have without stranding others."""
    problem, spare = schedule.problem, {}
    for period in sorted({problem.doctor_days[d].period for d in freed}):
        others = [d for d in problem.periods[period] if d not in freed]
        needed = sum(problem.doctor_days[d].length - _room(schedule, d).bit_count() for d in others)
        if problem.procedures(period):
            spare[period] = problem.procedures(period) - needed
    return spare


def settle_procedures(schedule: Schedule, changed: Collection[int], before: Sequence[int]) -> None:
    """Give each period its number of procedures again, after some doctor-days changed theirs.

    Missing ones go back to where they were `before`, if they can. A surplus is taken from the other
    days: first where their box has room, and else by stranding them.
    """
    problem, rows = schedule.problem, schedule.problem.doctor_days
    for period in sorted({rows[d].period for d in changed}):
        week = problem.periods[period]
        surplus = sum(rows[d].length - schedule.consultations[d].bit_count() for d in week)
        surplus -= problem.procedures(period)
        for index, former in [(d, former) for former in (True, False) for d in week]:
            box, times = schedule.seat(index)
            if surplus < 0:
                open_blocks = times & rows[index].flexible & (~before[index] if former else -1)
                count = min(-surplus, open_blocks.bit_count())
                schedule.place(index, box, place_procedures(times, open_blocks, count))
                surplus += count
            elif surplus > 0 and index not in changed:
                room = _room(schedule, index)
                regained = blocks_of((room if former else rows[index].blocks) & ~times)[:surplus]
                times |= mask_of(regained)
                schedule.place(index, None if times & ~room else box, times)
                surplus -= len(regained)


def _room(schedule: Schedule, doctor_day: int) -> int:
    """Return the blocks in which a doctor-day could consult in its box. If stranded, it has all."""
    box, times = schedule.seat(doctor_day)
    if box is None:
        return schedule.problem.doctor_days[doctor_day].blocks if times else 0
    return schedule.room_for(doctor_day, box)
