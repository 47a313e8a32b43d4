"""Places procedures: within a day so that it has few pieces, and among a period's days."""

from collections.abc import Collection, Mapping, Sequence

from minga.domain import blocks_of, count_runs, mask_of
from minga.schedule import FORBIDDEN, Option, Schedule


def place_procedures(consultations: int, flexible: int, count: int) -> int:
    """Turn `count` consultations into procedures, and return the consultations that are left.

    They go as late in the day as leaves the fewest pieces.
    """
    for _ in range(count):
        fewer = [consultations & ~(1 << block) for block in blocks_of(consultations & flexible)]
        consultations = min(fewer, key=lambda mask: (count_runs(mask), mask))
    return consultations


def place_with_procedures(schedule: Schedule, options: Mapping[int, Option]) -> None:
    """Give tasks these options, and put the procedures that are left over where they cost least."""
    problem, rows = schedule.problem, schedule.problem.doctor_days

    def rate(task: int) -> float:
        box = schedule.box(task)
        return FORBIDDEN if box is None else problem.rate(task, box)

    schedule.place({task: option for task, option in options.items() if option != schedule[task]})
    for period, week in enumerate(problem.periods):
        if spare := schedule.procedures_left(period):
            for task in sorted(week, key=rate):
                times = schedule.consultations(task)
                count = min(spare, (times & rows[task].flexible).bit_count())
                spare -= count
                schedule.retime(task, place_procedures(times, rows[task].flexible, count))


def gather_procedures(schedule: Schedule) -> None:
    """Move procedures within each day so that it has fewer pieces, where its box has room."""
    for task, row in enumerate(schedule.problem.doctor_days):
        present = schedule.consultations(task)
        if schedule[task].resources and present != row.blocks:
            room = _room(schedule, task)
            tidy = place_procedures(room, row.flexible, room.bit_count() - present.bit_count())
            pieces = [count_runs(day) + count_runs(row.blocks & ~day) for day in (present, tidy)]
            if pieces[1] < pieces[0]:
                schedule.retime(task, tidy)


def spare_procedures(schedule: Schedule, freed: Collection[int]) -> dict[int, int]:
    """Count, by period, the procedures that some tasks can have without stranding others."""
    problem, spare = schedule.problem, {}
    for period in sorted({problem.doctor_days[d].period for d in freed}):
        others = [d for d in problem.periods[period] if d not in freed]
        needed = sum(problem.doctor_days[d].length - _room(schedule, d).bit_count() for d in others)
        if problem.procedures(period):
            spare[period] = problem.procedures(period) - needed
    return spare


def settle_procedures(schedule: Schedule, changed: Collection[int], before: Sequence[int]) -> None:
    """Give each period its number of procedures again, after some tasks changed theirs.

    Missing ones go back to where they were `before`, if they can. A surplus is taken from the other
    days: first where their box has room, and else by stranding them.
    """
    problem, rows = schedule.problem, schedule.problem.doctor_days
    for period in sorted({rows[task].period for task in changed}):
        surplus = -schedule.procedures_left(period)
        for gently in (True, False):
            for task in problem.periods[period]:
                resources, times = schedule[task]
                if surplus < 0:
                    open_blocks = times & rows[task].flexible & (~before[task] if gently else -1)
                    count = min(-surplus, open_blocks.bit_count())
                    schedule.retime(task, place_procedures(times, open_blocks, count))
                    surplus += count
                elif surplus > 0 and task not in changed:
                    room = _room(schedule, task)
                    regained = blocks_of((room if gently else rows[task].blocks) & ~times)[:surplus]
                    times |= mask_of(regained)
                    schedule.place({task: Option(() if times & ~room else resources, times)})
                    surplus -= len(regained)


def _room(schedule: Schedule, task: int) -> int:
    """Return the blocks in which a task could consult where it is. If stranded, it has all."""
    resources, times = schedule[task]
    room = schedule.problem.doctor_days[task].blocks if times else 0
    for resource in resources:
        room &= schedule.room_for(task, resource)
    return room
