"""The thesis's starting agenda [5.3.3]."""

from collections import defaultdict

from minga.domain import blocks_of
from minga.schedule import AgendaProblem, Schedule


def greedy_start(problem: AgendaProblem) -> Schedule:
    """Build a first schedule, in which the longest days take the best free boxes.

    Procedures go to each specialty's peaks beforehand, and pinned doctors go first. One who finds
    no box is left stranded.
    """
    schedule = Schedule(problem)
    procedures_at_peaks(schedule)
    pins = problem.valuation.rules.pinned

    def priority(task: int) -> tuple[bool, float]:
        row = problem.doctor_days[task]
        return (problem.doctor_of(task).name, row.day) not in pins, -row.length * row.share

    for task in sorted(schedule.tasks, key=priority):
        if schedule[task].is_stranded:
            free = (o for o in schedule.options(task) if not schedule.in_the_way(task, o))
            if option := next(free, None):
                schedule.apply(task, option)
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
            schedule.retime(index, schedule.consultations(index) & ~(1 << moment[2]))
            crowd[moment] -= problem.doctor_days[index].share
