"""Turns a plan's seats, which go by names, into a schedule and back.

A task has one `Seat` for each of its boxes. So code that reads seats needs to know of no more than
one box at a time.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from minga.domain import Hospital, Preassignment, Recurrence, Seat, blocks_of, mask_of, runs
from minga.params import Params
from minga.schedule.building import layout_problem
from minga.schedule.doctor_days import DoctorDay, list_doctor_days
from minga.schedule.options import Change, Option
from minga.schedule.schedule import Schedule
from minga.translation import listing, message

SeatKey = tuple[str, int, Recurrence]
"""As `Seat.key` gives it."""


def schedule_of(
    hospital: Hospital, layout: Preassignment, agenda: Sequence[Seat], params: Params
) -> tuple[Schedule, list[int]]:
    """Make the schedule of a plan, and list the task of each of its seats.

    The plan may break rules. A seat that the timetable lacks, or that takes a doctor to another box
    for part of a day, gets a task of its own.
    """
    rows, year = list(list_doctor_days(hospital)), hospital.year or params.year
    doctors = {doctor.name: number for number, doctor in enumerate(hospital.doctors)}
    unused = {_key(hospital, row): task for task, row in enumerate(rows)}
    period = max((row.period for row in rows), default=0)
    task_of: dict[tuple[SeatKey, int], int] = {}
    for seat in agenda:
        if (seat.key, _times(seat)) in task_of:
            continue
        task_of[seat.key, _times(seat)] = unused.pop(seat.key, len(rows))
        if task_of[seat.key, _times(seat)] == len(rows):
            period, when = period + 1, seat.recurrence
            dates = when, when.mask(seat.day, year), when.share(seat.day, year)
            rows.append(
                DoctorDay(doctors[seat.doctor], seat.day, _times(seat), 0, 0, period, 0, *dates)
            )
    schedule = Schedule(layout_problem(hospital, layout, params, rows))
    tasks = [task_of[seat.key, _times(seat)] for seat in agenda]
    options: dict[int, Option] = {}
    for task, seat in zip(tasks, agenda, strict=True):
        boxes = options[task].resources if task in options else ()
        if seat.box is None:
            options[task] = Option(boxes, _times(seat))
        else:
            box = schedule.problem.box_numbers[seat.box]
            options[task] = Option((*boxes, box), mask_of(seat.consultations))
    schedule.place(options)
    return schedule, tasks


def take_seats(schedule: Schedule, agenda: Iterable[Seat]) -> None:
    """Give each task its seats in an agenda, if there is one. A partly seated task is stranded."""
    problem, by_key = schedule.problem, defaultdict(list)
    for seat in agenda:
        by_key[seat.key].append(seat)
    if not by_key:
        return
    options = {}
    for task, row in enumerate(problem.doctor_days):
        first, *_ = seats = by_key[_key(problem.hospital, row)]
        names = (seat.box for seat in seats if seat.consultations and not seat.unseated)
        boxes = tuple(problem.box_numbers[name] for name in names if name in problem.box_numbers)
        options[task] = Option(boxes, _times(first))
    schedule.place(options)


def list_seats(schedule: Schedule) -> tuple[Seat, ...]:
    """List a schedule's seats. A stranded day still gets those shifts that one box has room for."""
    needed = [schedule.consultations(task) for task in schedule.tasks]
    change = seat_in_part(schedule)
    seats = tuple(seat for task in schedule.tasks for seat in _seats(schedule, task, needed[task]))
    schedule.undo(change)
    return seats


def seat_in_part(schedule: Schedule) -> Change:
    """Cut each stranded task down to the most whole shifts that one box has room for."""
    change = schedule.checkpoint()
    for task in schedule.stranded():
        schedule.place({task: _most_shifts(schedule, task)})
    return change


def describe_stranded(schedule: Schedule) -> list[str]:
    """Say who has no box and when, in at most ten sentences."""
    problem = schedule.problem
    shifts: dict[tuple[int, int, Recurrence], list[str]] = defaultdict(list)
    for task in schedule.stranded():
        row, doctor = problem.doctor_days[task], problem.doctor_of(task)
        when = row.day, schedule.consultations(task), row.recurrence
        shifts[when].append(f"{doctor.name} ({doctor.specialty})")
    return [
        message(
            "{when}: no box is left for {names}.",
            when=problem.hospital.week.describe(day, blocks_of(blocks), recurrence),
            names=listing(names),
        )
        for (day, blocks, recurrence), names in sorted(shifts.items())[:10]
    ]


def _key(hospital: Hospital, row: DoctorDay) -> SeatKey:
    return hospital.doctors[row.doctor].name, row.day, row.recurrence


def _times(seat: Seat) -> int:
    return mask_of(seat.consultations + seat.unseated)


def _seats(schedule: Schedule, task: int, needed: int) -> list[Seat]:
    """Make a seat for each of an option's boxes. The first has the blocks that are in none."""
    problem, option = schedule.problem, schedule[task]
    row, doctor = problem.doctor_days[task], problem.doctor_of(task).name
    parts = option.consultations, row.blocks & ~needed, needed & ~option.consultations
    seated, procedures, unseated = (tuple(blocks_of(part)) for part in parts)
    names = [problem.hospital.boxes[box].name for box in option.resources]
    first = names[0] if names else None
    return [
        Seat(doctor, row.day, first, seated, procedures, unseated, row.recurrence),
        *(Seat(doctor, row.day, name, seated, recurrence=row.recurrence) for name in names[1:]),
    ]


def _most_shifts(schedule: Schedule, task: int) -> Option:
    """Find the best box among those that have room for most of a stranded day, in whole shifts."""
    shifts = [mask_of(range(*run)) for run in runs(blocks_of(schedule.consultations(task)))]
    best = Option((), 0)
    for (box,), _ in schedule.options(task):
        room = schedule.room_for(task, box)
        fitting = sum(shift for shift in shifts if not shift & ~room)
        if fitting.bit_count() > best.consultations.bit_count():
            best = Option((box,), fitting)
    return best
