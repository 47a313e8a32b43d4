"""What the model of seating may choose from. The candidates given are its neighbourhood."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from minga.schedule import FORBIDDEN, Schedule

ANY_NUMBER = 24 * 60


class Candidate(NamedTuple):
    """Some like options of one task. Its blocks outside `consultations` are procedures."""

    task: int
    boxes: tuple[int, ...]
    """One box; or a pool of like boxes, of which it takes one; or none."""
    consultations: int
    optional: int = 0
    """Those of the consultations that the model may release one by one, as procedures."""
    max_new_procedures: int = ANY_NUMBER
    """At most this many of the consultations may yet become procedures."""

    @property
    def box(self) -> int | None:
        """Its first box, if it has any."""
        return self.boxes[0] if self.boxes else None

    def spare(self, flexible: int) -> int:
        """Count the further procedures that it can take while it keeps holding its box."""
        return min(
            (self.consultations & flexible & ~self.optional).bit_count(), self.max_new_procedures
        )


def as_it_is(schedule: Schedule, task: int) -> Candidate:
    """Make the candidate that changes nothing."""
    return Candidate(task, *schedule[task], max_new_procedures=0)


def left_stranded(schedule: Schedule, task: int) -> Candidate:
    """Make the candidate of leaving a task without a box."""
    return Candidate(task, (), schedule.problem.doctor_days[task].blocks)


def at_any_times(
    schedule: Schedule, task: int, boxes: Iterable[int], freed: Collection[int]
) -> list[Candidate]:
    """List every way to consult in these boxes, around the tasks that are not freed."""
    problem, row = schedule.problem, schedule.problem.doctor_days[task]
    candidates = []
    for box in boxes:
        if problem.rate(task, box) > FORBIDDEN:
            room = schedule.room_for(task, box, freed)
            if room and row.allows(room):
                candidates.append(Candidate(task, (box,), room, room & row.flexible))
    if row.allows(0):
        candidates.append(Candidate(task, (), 0))
    return candidates


def with_followers(
    schedule: Schedule, candidates: Sequence[Candidate], freed: Collection[int]
) -> list[Candidate]:
    """Add the candidates by which freed tasks can follow those that they are tied to."""
    rows, more = schedule.problem.doctor_days, []
    offered = {(candidate.task, candidate.boxes) for candidate in candidates}
    for task, boxes, *_ in candidates:
        for other in rows[task].tied:
            if boxes and other in freed and (other, boxes) not in offered:
                offered.add((other, boxes))
                room = schedule.room_for(other, boxes[0], freed)
                present = schedule.consultations(other)
                if present and not present & ~room:
                    more.append(Candidate(other, boxes, present, max_new_procedures=0))
                elif room and rows[other].allows(room):
                    more.append(Candidate(other, boxes, room))
    return [*candidates, *more]
