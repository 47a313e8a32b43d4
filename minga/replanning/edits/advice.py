"""Says which boxes would do for each doctor whose box breaks a rule."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from minga.domain import Baseline, Seat, mask_of
from minga.params import Params
from minga.schedule import Option, Schedule, schedule_of
from minga.translation import listing, message, plural

_MOST_DAYS = 12


def advise_on_seats(plan: Baseline, params: Params) -> list[str]:
    """For each doctor's day that cannot stay where it is, say who is in the way and where it fits.

    Each box that is offered is free and permitted for the whole day, with everyone else in place.
    """
    lines = list(_lines(plan, params))
    if more := lines[_MOST_DAYS:]:
        return [*lines[:_MOST_DAYS], message("And {n} more.", n=len(more))]
    return lines


def _lines(plan: Baseline, params: Params) -> Iterator[str]:
    schedule, tasks = schedule_of(plan.hospital, plan.preassignment, plan.agenda, params)
    days: dict[Hashable, dict[int, Seat]] = defaultdict(dict)
    for task, seat in zip(tasks, plan.agenda, strict=True):
        days[seat.key][task] = seat
    for day in days.values():
        (task, seat), *others = day.items()
        lacks_box = seat.unseated and not params.agenda.partial
        if others or lacks_box or schedule.conflicts(task, schedule[task]):
            yield _advise(schedule, day)


def _advise(schedule: Schedule, day: dict[int, Seat]) -> str:
    """Word the advice on one doctor's day, which has a task for each box that it is split over."""
    hospital, (first, seat) = schedule.problem.hospital, next(iter(day.items()))
    blocks = sorted(block for s in day.values() for block in (*s.consultations, *s.unseated))
    line = f"{seat.doctor}, " + hospital.week.describe(seat.day, blocks, seat.recurrence) + ":"
    for task, part in day.items():
        if others := schedule.in_the_way(task, schedule[task]):
            line += " " + plural(
                len(others),
                "{names} is in the way in box {box}.",
                "{names} are in the way in box {box}.",
                names=listing([schedule.problem.doctor_of(other).name for other in others]),
                box=part.box,
            )
    whole_day = (Option(option.resources, mask_of(blocks)) for option in schedule.options(first))
    free = [option.resources[0] for option in whole_day if not schedule.conflicts(first, option)]
    if not free:
        return line + " " + message("No box would do, unless someone else moves.")
    free.sort(key=lambda box: (-schedule.problem.rate(first, box), box))
    offer = plural(
        len(free),
        "Box {boxes} would do.",
        "These boxes would do, the best first: {boxes}.",
        boxes=listing([hospital.boxes[box].name for box in free]),
    )
    return line + " " + offer
