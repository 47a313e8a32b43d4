"""Where and when doctors sat in the baseline, and whom a new seat would disrupt."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from minga.domain import Baseline, Seat, mask_of
from minga.planning.agenda import Candidate, as_it_is, procedures_at_peaks
from minga.schedule import FORBIDDEN, AgendaProblem, DoctorDay, Option, Schedule, in_box

CLOSED = -1
"""Stands for a box that no longer exists."""


class Disruption(NamedTuple):
    """How a protected doctor-day differs from the baseline: in its box, or in its times."""

    moved: bool
    retimed: bool


class BaselineSeats:
    """The baseline's seats, matched to today's doctor-days and boxes."""

    def __init__(self, problem: AgendaProblem, baseline: Baseline) -> None:
        self.problem = problem
        hospital = problem.hospital
        boxes = {box.name: index for index, box in enumerate(hospital.boxes)}
        unchanged = set(baseline.hospital.doctors)
        scale = baseline.hospital.week.block_minutes, hospital.week.block_minutes
        self.before: dict[int, Option] = {}
        self.old_boxes: dict[int, list[int | None]] = {}
        """The boxes in which a doctor-day has not moved, the most used first. A day of procedures
        has None. One that had no box to leave is not listed."""
        self.protected: set[int] = set()
        """The doctor-days of doctors whose own rows did not change."""
        self._procedures: dict[int, int] = {}
        for index, seats in _earlier_seats(problem, baseline).items():
            used = [boxes.get(seat.box, CLOSED) for seat in seats if seat.box is not None]
            times = _mask((b for s in seats for b in s.consultations + s.unseated), *scale)
            self.before[index] = Option(tuple(used[:1]), times)
            self._procedures[index] = (
                _mask((b for s in seats for b in s.procedures), *scale) & ~times
            )
            # The tables do not say when procedures are, so a day with no box may have had none.
            if used or not (times or baseline.source == "tables"):
                self.old_boxes[index] = [*used] or [None]
            doctor_day = problem.doctor_days[index]
            if (
                hospital.doctors[doctor_day.doctor] in unchanged
                and times | self._procedures[index] == doctor_day.blocks
                and (used or baseline.source != "tables")
            ):
                self.protected.add(index)

    def start(self) -> Schedule:
        """Seat as before everyone who still can, the protected first. The others are stranded."""
        problem, schedule = self.problem, Schedule(self.problem)
        procedures_at_peaks(schedule)
        for period, week in enumerate(problem.periods):
            times = {d: problem.doctor_days[d].blocks & ~self._procedures.get(d, 0) for d in week}
            procedures = sum(problem.doctor_days[d].length - times[d].bit_count() for d in week)
            if procedures == problem.procedures(period) and all(
                problem.doctor_days[doctor_day].allows(times[doctor_day]) for doctor_day in week
            ):
                schedule.place({doctor_day: Option((), times[doctor_day]) for doctor_day in week})

        def priority(doctor_day: int) -> tuple[bool, int, int]:
            """Of two who clash, keep the one who has no other box, or else the longer day."""
            protected = doctor_day in self.protected
            length = problem.doctor_days[doctor_day].length if protected else 0
            return not protected, len(self.old_boxes[doctor_day]), -length

        for doctor_day in sorted(self.old_boxes, key=priority):
            consultations = schedule.consultations(doctor_day)
            for box in self.usable_boxes(doctor_day):
                if not consultations & ~schedule.room_for(doctor_day, box):
                    schedule.place({doctor_day: in_box(box, consultations)})
                    break
        return schedule

    def restore_ties(self, schedule: Schedule) -> None:
        """Give unprotected doctor-days their old seats back, where that costs no value."""
        for doctor_day in sorted(self.before.keys() - self.protected):
            box, times = self.old_box(doctor_day), self.before[doctor_day].consultations
            details = self.problem.doctor_days[doctor_day]
            present = schedule.consultations(doctor_day)
            if (
                box is not None
                and times.bit_count() == present.bit_count()
                and details.allows(times)
                and not times & ~schedule.room_for(doctor_day, box)
                and self.problem.rate(doctor_day, box) * times.bit_count()
                >= schedule.value_of(doctor_day)
            ):
                schedule.place({doctor_day: in_box(box, times)})

    def old_box(self, doctor_day: int) -> int | None:
        """Return the doctor-day's box in the baseline, if it may still use it."""
        return next(iter(self.usable_boxes(doctor_day)), None)

    def usable_boxes(self, doctor_day: int) -> list[int]:
        """List those of the doctor-day's boxes in the baseline that it may still use."""
        return [
            box
            for box in self.old_boxes.get(doctor_day, ())
            if box is not None and box != CLOSED and self.problem.rate(doctor_day, box) > FORBIDDEN
        ]

    def move_size(self, doctor_day: int) -> float:
        """Give a doctor-day's part in one move. Those that must have the same box move as one."""
        return 1 / (1 + len(self.problem.doctor_days[doctor_day].tied))

    def is_move(self, doctor_day: int, box: int | None) -> bool:
        """Tell whether a doctor-day in this box has moved, whether or not it is protected."""
        return box not in self.old_boxes.get(doctor_day, (box,))

    def disruption(self, candidate: Candidate) -> Disruption:
        """Tell whether a candidate moves a protected task, or changes its procedure times.

        Room for new procedures counts as a change.
        """
        task = candidate.task
        if task not in self.protected:
            return Disruption(False, False)
        before, flexible = self.before[task], self.problem.doctor_days[task].flexible
        may_change = bool(flexible and candidate.max_new_procedures)
        moved = candidate.box not in self.old_boxes.get(task, (before.box,))
        return Disruption(moved, may_change or candidate.consultations != before.consultations)

    def harms(self, candidate: Candidate) -> tuple[bool, bool, bool]:
        """Tell whether a candidate strands its task, moves it, and retimes it."""
        is_stranded = bool(candidate.consultations) and not candidate.boxes
        return is_stranded, *self.disruption(candidate)

    def avoidable_disruption(self, schedule: Schedule, doctor_day: int) -> Disruption:
        """Tell how the present seat disrupts, leaving out a move from a box that cannot be kept."""
        moved, retimed = self.disruption(as_it_is(schedule, doctor_day))
        if moved and self.old_box(doctor_day) is None and self.before[doctor_day].box is not None:
            return Disruption(False, retimed)
        return Disruption(moved, retimed)


def _earlier_seats(problem: AgendaProblem, baseline: Baseline) -> dict[int, list[Seat]]:
    """Find each doctor-day's seats in the baseline, the longest first.

    They are the doctor's on that weekday and the same dates, or else the nearest ones.
    """
    by_day: dict[tuple[str, int], list[Seat]] = defaultdict(list)
    for seat in sorted(baseline.agenda, key=lambda seat: -len(seat.consultations)):
        by_day[seat.doctor, seat.day].append(seat)
    hospital, found = problem.hospital, {}

    def nearness(seat: Seat, now: DoctorDay) -> tuple[bool, bool, int, int]:
        dates = seat.recurrence.mask(seat.day, hospital.year) & now.dates if hospital.year else 0
        blocks = mask_of(seat.consultations) & now.blocks
        return seat.recurrence == now.recurrence, bool(dates), blocks.bit_count(), dates.bit_count()

    for index, now in enumerate(problem.doctor_days):
        if seats := by_day[hospital.doctors[now.doctor].name, now.day]:
            key = max(seats, key=partial(nearness, now=now)).key
            found[index] = [seat for seat in seats if seat.key == key]
    return found


def _mask(blocks: Iterable[int], old_minutes: int, new_minutes: int) -> int:
    """Pack blocks of the old length into a mask of the new blocks that they touch."""
    return mask_of(
        new
        for block in blocks
        for new in range(
            block * old_minutes // new_minutes, -(-(block + 1) * old_minutes // new_minutes)
        )
    )
