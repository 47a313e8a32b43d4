"""Where and when doctors sat in the baseline, and whom a new seat would disrupt."""

from typing import NamedTuple

from minga.agenda import FORBIDDEN, AgendaProblem, IndexedSeat, Option, Seating, procedures_at_peaks
from minga.domain import Baseline, mask_of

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
        doctors = problem.hospital.doctors
        boxes = {box.name: index for index, box in enumerate(problem.hospital.boxes)}
        seats = {(seat.doctor, seat.day): seat for seat in baseline.agenda}
        self.before: dict[int, IndexedSeat] = {
            index: (
                None if seat.box is None else boxes.get(seat.box, CLOSED),
                mask_of(seat.consultations + seat.unseated),
            )
            for index, doctor_day in enumerate(problem.doctor_days)
            if (seat := seats.get((doctors[doctor_day.doctor].name, doctor_day.day)))
        }
        self._procedures = {
            index: mask_of(seats[doctors[doctor_day.doctor].name, doctor_day.day].procedures)
            for index, doctor_day in enumerate(problem.doctor_days)
            if index in self.before
        }
        unchanged = set(baseline.hospital.doctors)
        self.protected = {
            i for i in self.before if doctors[problem.doctor_days[i].doctor] in unchanged
        }
        """The doctor-days of doctors whose own rows did not change."""

    def start(self) -> Seating:
        """Seat as before everyone who still can, the protected first. The others are stranded."""
        problem, seating = self.problem, Seating(self.problem)
        procedures_at_peaks(seating)
        for doctor, week in enumerate(problem.week_of):
            times = {d: problem.doctor_days[d].blocks & ~self._procedures.get(d, 0) for d in week}
            procedures = sum(problem.doctor_days[d].length - times[d].bit_count() for d in week)
            if procedures == problem.procedures(doctor) and all(
                problem.doctor_days[doctor_day].allows(times[doctor_day]) for doctor_day in week
            ):
                seating.place_all({doctor_day: (None, times[doctor_day]) for doctor_day in week})
        for doctor_day in sorted(self.before, key=lambda d: d not in self.protected):
            box, consultations = self.old_box(doctor_day), seating.consultations[doctor_day]
            if box is not None and not consultations & ~seating.room_for(doctor_day, box):
                seating.place(doctor_day, box, consultations)
        return seating

    def restore_ties(self, seating: Seating) -> None:
        """Give unprotected doctor-days their old seats back, where that costs no value."""
        for doctor_day in sorted(self.before.keys() - self.protected):
            box, times = self.old_box(doctor_day), self.before[doctor_day][1]
            details = self.problem.doctor_days[doctor_day]
            present = seating.consultations[doctor_day]
            if (
                box is not None
                and times.bit_count() == present.bit_count()
                and details.allows(times)
                and not times & ~seating.room_for(doctor_day, box)
                and self.problem.rate(doctor_day, box) * times.bit_count()
                >= seating.seat_value(doctor_day)
            ):
                seating.place(doctor_day, box, times)

    def old_box(self, doctor_day: int) -> int | None:
        """Return the doctor-day's box in the baseline, if it may still use it."""
        box = self.before.get(doctor_day, (None, 0))[0]
        usable = (
            box is not None and box != CLOSED and self.problem.rate(doctor_day, box) > FORBIDDEN
        )
        return box if usable else None

    def disruption(self, doctor_day: int, seat: IndexedSeat) -> Disruption:
        """Tell whether this seat moves a protected doctor-day, or changes its procedure times."""
        if doctor_day not in self.protected:
            return Disruption(False, False)
        box, consultations = self.before[doctor_day]
        return Disruption(seat[0] != box, seat[1] != consultations)

    def disruption_by(self, option: Option) -> Disruption:
        """Tell how an option disrupts its doctor-day. Room for new procedures is retiming."""
        box = option.boxes[0] if option.boxes else None
        moved, retimed = self.disruption(option.doctor_day, (box, option.consultations))
        flexible = self.problem.doctor_days[option.doctor_day].flexible
        if flexible and option.max_new_procedures > 0 and option.doctor_day in self.protected:
            return Disruption(moved, True)
        return Disruption(moved, retimed)

    def avoidable_disruption(self, seating: Seating, doctor_day: int) -> Disruption:
        """Tell how the present seat disrupts, leaving out a move from a box that cannot be kept."""
        moved, retimed = self.disruption(doctor_day, seating.seat(doctor_day))
        if moved and self.old_box(doctor_day) is None and self.before[doctor_day][0] is not None:
            return Disruption(False, retimed)
        return Disruption(moved, retimed)
