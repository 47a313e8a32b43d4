"""Frees a few doctor-days around a trouble, and solves for the least upset."""

from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np

from minga.agenda import FORBIDDEN, Option, Seating, solve_and_apply, stranded_option
from minga.params import SolverName
from minga.repair.baseline_seats import BaselineSeats
from minga.repair.model import RepairModel
from minga.solvers import FREE_CPLEX_LIMIT, SolverLimits

GAPS = 3
"""How many boxes with room, besides the opened ones, a freed doctor-day is offered in each way."""


class LocalRepair:
    def __init__(self, seating: Seating, baseline_seats: BaselineSeats, solver: SolverName) -> None:
        self.seating, self.mips = seating, 0
        self._problem, self._baseline_seats, self._solver = seating.problem, baseline_seats, solver

    def mend(self, targets: Sequence[int], boxes: Iterable[int | None] = ()) -> None:
        """Free the targets, which share a day, and whoever is in these boxes on that day."""
        problem, seating = self._problem, self.seating
        day = problem.doctor_days[targets[0]].day
        opened = sorted({box for box in boxes if box is not None})
        freed = {
            *targets,
            *(doctor_day for box in opened for doctor_day in seating.occupants[day, box]),
        }
        doctors = {problem.doctor_days[doctor_day].doctor for doctor_day in freed}
        others = {d for doctor in doctors for d in problem.week_of[doctor]} - freed
        plain = [
            o for doctor_day in sorted(freed) for o in self._around_others(doctor_day, gaps=True)
        ]
        for doctor_day in sorted(others):
            loose = (
                doctor_day not in self._baseline_seats.protected or seating.box[doctor_day] is None
            )
            if loose or problem.doctor_days[doctor_day].flexible:
                plain += self._around_others(doctor_day, gaps=loose)
        pairs = list(product(sorted(freed), opened))
        likeliest = [
            (doctor_day, box)
            for doctor_day, box in pairs
            if doctor_day == targets[0]
            or box in (seating.box[doctor_day], self._baseline_seats.home(doctor_day))
        ]
        # Procedures are placed block by block for as many pairs as the size limit allows.
        for exact in (pairs, likeliest, []):
            options = plain + [o for p in pairs for o in self._in_box(*p, freed, p in exact)]
            if 3 * sum(option.optional.bit_count() for option in options) > FREE_CPLEX_LIMIT:
                continue
            if self.solve(options, FREE_CPLEX_LIMIT, self._solver, SolverLimits(200)):
                return

    def everything(self) -> list[Option]:
        """Every way to seat every doctor-day."""
        doctor_days, boxes = (
            range(len(self._problem.doctor_days)),
            range(len(self._problem.hospital.boxes)),
        )
        options = [
            o for doctor_day in doctor_days for o in self._around_others(doctor_day, gaps=False)
        ]
        return options + [
            o for d in doctor_days for b in boxes for o in self._in_box(d, b, doctor_days, True)
        ]

    def solve(
        self, options: list[Option], most: int, solver: SolverName, limits: SolverLimits
    ) -> bool:
        """False if the MIP would be larger than `most`."""
        model = RepairModel(
            self.seating, list(dict.fromkeys(options)), solver, self._baseline_seats
        )
        if fits := model.size <= most:
            self.mips += 1
            solve_and_apply(model, self.seating, limits)
        model.close()
        return fits

    def _in_box(self, doctor_day: int, box: int, freed: Iterable[int], exact: bool) -> list[Option]:
        """With the old procedure times; and with any others that leave a consultation."""
        details, options = self._problem.doctor_days[doctor_day], []
        if self._problem.rate(doctor_day, box) == FORBIDDEN:
            return []
        room = self.seating.room_for(doctor_day, box, freed)
        times = self._usual_times(doctor_day)
        if times and not times & ~room:
            options.append(Option(doctor_day, (box,), times, leeway=0))
        if details.flexible and room and details.allows(room):
            optional = room & details.flexible if exact else 0
            options.append(Option(doctor_day, (box,), room, optional, room.bit_count() - 1))
        return options

    def _around_others(self, doctor_day: int, gaps: bool) -> list[Option]:
        """The options that disturb nobody: as it is, in its present or old box, or in a gap."""
        seating, details = self.seating, self._problem.doctor_days[doctor_day]
        box, present = seating.sitting(doctor_day)
        stranded = box is None and present
        options = [
            stranded_option(seating, doctor_day)
            if stranded
            else Option(doctor_day, () if box is None else (box,), present, leeway=0)
        ]
        options += [Option(doctor_day, (), 0, leeway=0)] * details.allows(0)
        boxes = [
            box,
            self._baseline_seats.home(doctor_day),
            *(self._gaps(doctor_day) if gaps else ()),
        ]
        return options + [
            o for b in boxes if b is not None for o in self._in_box(doctor_day, b, (), False)
        ]

    def _gaps(self, doctor_day: int) -> list[int]:
        """The best boxes that have room for the usual times, and for any others."""
        problem, details, times = (
            self._problem,
            self._problem.doctor_days[doctor_day],
            self._usual_times(doctor_day),
        )
        usual: list[int] = []
        other: list[tuple[float, int]] = []
        for group in np.argsort(-problem.rates[doctor_day], kind="stable").tolist():
            rate = problem.rates[doctor_day, group]
            if rate == FORBIDDEN or len(usual) >= 2 * GAPS:
                break
            for box in problem.classes[group]:
                room = self.seating.room_for(doctor_day, box)
                if not times & ~room:
                    usual.append(box)
                if room and details.allows(room):
                    other.append((-rate * room.bit_count(), box))
        return usual[:GAPS] + [box for _, box in sorted(other)[:GAPS]]

    def _usual_times(self, doctor_day: int) -> int:
        if doctor_day in self._baseline_seats.protected:
            return self._baseline_seats.before[doctor_day][1]
        return self.seating.consultations[doctor_day]
