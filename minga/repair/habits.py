"""Where and when doctors sat in the baseline, and what it upsets to change that."""

from minga.agenda.greedy import procedures_at_peaks
from minga.agenda.options import Option
from minga.agenda.state import Seating, Sitting
from minga.results import Baseline
from minga.seating.blocks import mask_of
from minga.seating.problem import FORBIDDEN, Problem

CLOSED = -1
"""Stands for a box that no longer exists."""


class Habits:
    def __init__(self, problem: Problem, baseline: Baseline) -> None:
        self.problem = problem
        doctors = problem.hospital.doctors
        boxes = {box.name: index for index, box in enumerate(problem.hospital.boxes)}
        seats = {(seat.doctor, seat.day): seat for seat in baseline.agenda}
        self.before: dict[int, Sitting] = {
            index: (
                None if seat.box is None else boxes.get(seat.box, CLOSED),
                mask_of(seat.consultations + seat.unseated),
            )
            for index, duty in enumerate(problem.duties)
            if (seat := seats.get((doctors[duty.doctor].name, duty.day)))
        }
        self._procedures = {
            index: mask_of(seats[doctors[duty.doctor].name, duty.day].procedures)
            for index, duty in enumerate(problem.duties)
            if index in self.before
        }
        unchanged = set(baseline.hospital.doctors)
        self.protected = {i for i in self.before if doctors[problem.duties[i].doctor] in unchanged}
        """The duties of doctors whose own rows did not change."""

    def start(self) -> Seating:
        """Everyone who still can sits as before, the protected first. The others are stranded."""
        problem, seating = self.problem, Seating(self.problem)
        procedures_at_peaks(seating)
        for doctor, week in enumerate(problem.duties_of):
            times = {d: problem.duties[d].blocks & ~self._procedures.get(d, 0) for d in week}
            procedures = sum(problem.duties[d].length - times[d].bit_count() for d in week)
            if procedures == problem.procedures(doctor) and all(
                problem.duties[duty].allows(times[duty]) for duty in week
            ):
                seating.place_all({duty: (None, times[duty]) for duty in week})
        for duty in sorted(self.before, key=lambda duty: duty not in self.protected):
            box, consultations = self.home(duty), seating.consultations[duty]
            if box is not None and not consultations & ~seating.room_for(duty, box):
                seating.place(duty, box, consultations)
        return seating

    def restore_ties(self, seating: Seating) -> None:
        """A day of a doctor whose rows changed goes back to what it was, if that costs nothing."""
        for duty in sorted(self.before.keys() - self.protected):
            box, times = self.home(duty), self.before[duty][1]
            details, present = self.problem.duties[duty], seating.consultations[duty]
            if (
                box is not None
                and times.bit_count() == present.bit_count()
                and details.allows(times)
                and not times & ~seating.room_for(duty, box)
                and self.problem.rate(duty, box) * times.bit_count() >= seating.worth(duty)
            ):
                seating.place(duty, box, times)

    def home(self, duty: int) -> int | None:
        """The duty's old box, if it may still use it."""
        box = self.before.get(duty, (None, 0))[0]
        usable = box is not None and box != CLOSED and self.problem.rate(duty, box) > FORBIDDEN
        return box if usable else None

    def upset(self, duty: int, sitting: Sitting) -> tuple[bool, bool]:
        """Whether this moves a protected duty, and whether it changes its procedure times."""
        if duty not in self.protected:
            return False, False
        box, consultations = self.before[duty]
        return sitting[0] != box, sitting[1] != consultations

    def upset_by(self, option: Option) -> tuple[bool, bool]:
        box = option.boxes[0] if option.boxes else None
        moved, retimed = self.upset(option.duty, (box, option.consultations))
        loose = option.leeway > 0 and self.problem.duties[option.duty].flexible
        return moved, retimed or bool(loose and option.duty in self.protected)

    def needless(self, seating: Seating, duty: int) -> tuple[bool, bool]:
        """The same for the present seating, leaving out moves from a box that cannot be kept."""
        moved, retimed = self.upset(duty, seating.sitting(duty))
        return moved and (self.home(duty) is not None or self.before[duty][0] is None), retimed
