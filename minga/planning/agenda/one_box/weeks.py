"""What the searches for one box all week ask about doctors' weeks."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from minga.schedule import AgendaProblem, Ints, Schedule, as_rows

FULL_TIME_WEIGHT = 4.0
"""A full-time doctor in one box counts as much as this many others."""


def one_box_weights(problem: AgendaProblem) -> list[float]:
    """List how much it counts that each doctor keeps one box."""
    is_full_time = map(problem.valuation.is_full_time, problem.hospital.doctors)
    return [FULL_TIME_WEIGHT if full_time else 1.0 for full_time in is_full_time]


def boxes_of(schedule: Schedule, doctor: int) -> list[int]:
    """List the boxes that a doctor uses in the week, each once."""
    boxes = (schedule.box(d) for d in schedule.problem.week_of[doctor])
    return list(dict.fromkeys(box for box in boxes if box is not None))


def count_in_one_box(schedule: Schedule) -> int:
    """Count the doctors who use exactly one box."""
    return sum(len(boxes_of(schedule, d)) == 1 for d in range(len(schedule.problem.week_of)))


def changing_weight(
    schedule: Schedule, weights: Sequence[float], doctors: Iterable[int] | None = None
) -> float:
    """Add up the weights of the doctors, all or some, who change boxes during the week."""
    doctors = range(len(weights)) if doctors is None else doctors
    return sum(weights[doctor] for doctor in doctors if len(boxes_of(schedule, doctor)) > 1)


def overlaps(problem: AgendaProblem, doctors: Sequence[int], mask: Callable[[int], int]) -> Ints:
    """Count, for each two of these doctors, the blocks in the week that their masks share.

    `mask` gives a doctor-day's blocks. Of dated rows, a weekday's two that share most count.
    """
    rows, shared = problem.doctor_days, np.zeros((len(doctors), len(doctors)), dtype=np.int64)
    members = [(n, d) for n, doctor in enumerate(doctors) for d in problem.week_of[doctor]]
    for day in range(problem.hospital.week.length):
        today = [(n, d) for n, d in members if rows[d].day == day]
        if len(today) > 1:
            blocks = as_rows((mask(d) for _, d in today), problem.width).astype(np.float32)
            dates = np.array([rows[d].dates for _, d in today])
            common = np.where(dates[:, None] & dates, (blocks @ blocks.T).astype(np.int64), 0)
            present, starts = np.unique([n for n, _ in today], return_index=True)
            most = np.maximum.reduceat(np.maximum.reduceat(common, starts), starts, axis=1)
            shared[np.ix_(present, present)] += most
    np.fill_diagonal(shared, 0)
    return shared
