"""Where and when doctors sat in the baseline, and what it upsets to change that."""

from minga.agenda import FORBIDDEN, AgendaProblem, IndexedSeat, Option, Seating, procedures_at_peaks
from minga.domain import Baseline, mask_of

CLOSED = -1
"""Stands for a box that no longer exists."""


class BaselineSeats:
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
        """Everyone who still can sits as before, the protected first. The others are stranded."""
        problem, seating = self.problem, Seating(self.problem)
        procedures_at_peaks(seating)
        for doctor, week in enumerate(problem.week_of):
            times = {d: problem.doctor_days[d].blocks & ~self._procedures.get(d, 0) for d in week}
            procedures = sum(problem.doctor_days[d].length - times[d].bit_count() for d in week)
            if procedures == problem.procedures(doctor) and all(
                problem.doctor_days[doctor_day].allows(times[doctor_day]) for doctor_day in week
            ):
                seating.place_all({doctor_day: (None, times[doctor_day]) for doctor_day in week})
        for doctor_day in sorted(
            self.before, key=lambda doctor_day: doctor_day not in self.protected
        ):
            box, consultations = self.home(doctor_day), seating.consultations[doctor_day]
            if box is not None and not consultations & ~seating.room_for(doctor_day, box):
                seating.place(doctor_day, box, consultations)
        return seating

    def restore_ties(self, seating: Seating) -> None:
        """A day of a doctor whose rows changed goes back to what it was, if that costs nothing."""
        for doctor_day in sorted(self.before.keys() - self.protected):
            box, times = self.home(doctor_day), self.before[doctor_day][1]
            details, present = (
                self.problem.doctor_days[doctor_day],
                seating.consultations[doctor_day],
            )
            if (
                box is not None
                and times.bit_count() == present.bit_count()
                and details.allows(times)
                and not times & ~seating.room_for(doctor_day, box)
                and self.problem.rate(doctor_day, box) * times.bit_count()
                >= seating.worth(doctor_day)
            ):
                seating.place(doctor_day, box, times)

    def home(self, doctor_day: int) -> int | None:
        """The doctor-day's old box, if it may still use it."""
        box = self.before.get(doctor_day, (None, 0))[0]
        usable = (
            box is not None and box != CLOSED and self.problem.rate(doctor_day, box) > FORBIDDEN
        )
        return box if usable else None

    def upset(self, doctor_day: int, sitting: IndexedSeat) -> tuple[bool, bool]:
        """Whether this moves a protected doctor-day, and whether it changes its procedure times."""
        if doctor_day not in self.protected:
            return False, False
        box, consultations = self.before[doctor_day]
        return sitting[0] != box, sitting[1] != consultations

    def upset_by(self, option: Option) -> tuple[bool, bool]:
        box = option.boxes[0] if option.boxes else None
        moved, retimed = self.upset(option.doctor_day, (box, option.consultations))
        loose = option.leeway > 0 and self.problem.doctor_days[option.doctor_day].flexible
        return moved, retimed or bool(loose and option.doctor_day in self.protected)

    def needless(self, seating: Seating, doctor_day: int) -> tuple[bool, bool]:
        """The same for the present seating, leaving out moves from a box that cannot be kept."""
        moved, retimed = self.upset(doctor_day, seating.sitting(doctor_day))
        return moved and (
            self.home(doctor_day) is not None or self.before[doctor_day][0] is None
        ), retimed
