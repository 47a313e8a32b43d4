"""Seats a few doctor-days again by a small MIP, disrupting as few others as it can."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product

import numpy as np

from minga.params import SolverName
from minga.planning.agenda import (
    AgendaModel,
    Option,
    solve_and_apply,
    stranded_option,
    whole_agenda_size,
    with_tied_options,
)
from minga.replanning.repair.baseline_seats import BaselineSeats
from minga.replanning.repair.model import RepairModel
from minga.schedule import FORBIDDEN, Schedule
from minga.solvers import FREE_CPLEX_LIMIT, SolverLimits

Model = Callable[[Schedule, list[Option], SolverName, BaselineSeats], AgendaModel]
"""Builds a MIP over some options. Its objective says what a move is worth."""

MOST_FOR_ONE_MIP = 3000
"""Up to this size, the seats are also solved whole, which proves them the best."""
GAPS = 3
"""How many boxes with room, besides the opened ones, a freed doctor-day is offered in each way."""


class LocalRepair:
    """Builds and solves the repair's MIPs on one seating, and counts them."""

    def __init__(
        self,
        schedule: Schedule,
        baseline_seats: BaselineSeats,
        solver: SolverName,
        model: Model = RepairModel,
    ) -> None:
        self.schedule, self.mips, self._model = schedule, 0, model
        self._problem, self._baseline, self._solver = schedule.problem, baseline_seats, solver

    def reseat(self, targets: Sequence[int], boxes: Iterable[int | None] = ()) -> None:
        """Seat the targets again, which share a day, with whoever is in these boxes that day."""
        problem, schedule = self._problem, self.schedule
        day = problem.doctor_days[targets[0]].day
        opened = sorted({box for box in boxes if box is not None})
        freed = {
            *problem.with_tied(targets),
            *(d for box in opened for d in schedule.occupants[day, box]),
        }
        doctors = {problem.doctor_days[doctor_day].doctor for doctor_day in freed}
        others = {d for doctor in doctors for d in problem.week_of[doctor]} - freed
        plain = [o for d in sorted(freed) for o in self._options_moving_nobody(d, gaps=True)]
        for doctor_day in sorted(others):
            movable = doctor_day not in self._baseline.protected or schedule.box[doctor_day] is None
            if movable or problem.doctor_days[doctor_day].flexible:
                plain += self._options_moving_nobody(doctor_day, gaps=movable)
        pairs = list(product(sorted(freed), opened))
        likeliest = [
            (doctor_day, box)
            for doctor_day, box in pairs
            if doctor_day == targets[0]
            or box in (schedule.box[doctor_day], self._baseline.old_box(doctor_day))
        ]
        # Procedures are placed block by block for as many pairs as the size limit allows.
        for exact in (pairs, likeliest, []):
            options = plain + [
                o for p in pairs for o in self._options_in_box(*p, freed, p in exact)
            ]
            options = with_tied_options(schedule, options, freed)
            if 3 * sum(option.optional.bit_count() for option in options) > FREE_CPLEX_LIMIT:
                continue
            if self._solve(options, FREE_CPLEX_LIMIT, self._solver, SolverLimits(200)):
                return

    def take_free_box(self, doctor_day: int) -> None:
        """Seat a doctor-day in the best box that is free at its present times, if there is one."""
        schedule, times = self.schedule, self.schedule.consultations[doctor_day]
        for box in self._gaps(doctor_day):
            if not times & ~schedule.room_for(doctor_day, box):
                schedule.place(doctor_day, box, times)
                return

    def solve_whole(self, nodes: int) -> bool:
        """Seat everyone again in one MIP, or return False if the hospital is too large for it."""
        if not whole_agenda_size(self._problem).fits(MOST_FOR_ONE_MIP):
            return False
        options, limits = self._all_options(), SolverLimits(nodes)
        unlimited: SolverName = "highs" if self._solver == "highs" else "auto"
        return self._solve(options, FREE_CPLEX_LIMIT, self._solver, limits) or self._solve(
            options, 3 * MOST_FOR_ONE_MIP, unlimited, limits
        )

    def _all_options(self) -> list[Option]:
        """List every way to seat every doctor-day."""
        doctor_days = range(len(self._problem.doctor_days))
        boxes = range(len(self._problem.hospital.boxes))
        options = [o for d in doctor_days for o in self._options_moving_nobody(d, gaps=False)]
        return options + [
            o
            for d in doctor_days
            for b in boxes
            for o in self._options_in_box(d, b, doctor_days, True)
        ]

    def _solve(
        self, options: list[Option], most: int, solver: SolverName, limits: SolverLimits
    ) -> bool:
        """Solve a MIP over these options and apply it, or return False if it exceeds `most`."""
        model = self._model(self.schedule, list(dict.fromkeys(options)), solver, self._baseline)
        if fits := model.size <= most:
            self.mips += 1
            solve_and_apply(model, self.schedule, limits)
        model.close()
        return fits

    def _options_in_box(
        self, doctor_day: int, box: int, freed: Iterable[int], exact: bool
    ) -> list[Option]:
        """List the options in a box: the old procedure times, and any that leave a consultation."""
        details, options = self._problem.doctor_days[doctor_day], []
        if self._problem.rate(doctor_day, box) == FORBIDDEN:
            return []
        room = self.schedule.room_for(doctor_day, box, freed)
        times = self._usual_times(doctor_day)
        if times and not times & ~room and details.allows(times):
            options.append(Option(doctor_day, (box,), times, max_new_procedures=0))
        if details.flexible and room and details.allows(room):
            optional = room & details.flexible if exact else 0
            options.append(Option(doctor_day, (box,), room, optional, room.bit_count() - 1))
        return options

    def _options_moving_nobody(self, doctor_day: int, gaps: bool) -> list[Option]:
        """List the options that move nobody else: as it is, in its present or old box, or a gap."""
        schedule, details = self.schedule, self._problem.doctor_days[doctor_day]
        box, present = schedule.seat(doctor_day)
        stranded = box is None and present
        options = [
            stranded_option(schedule, doctor_day)
            if stranded
            else Option(doctor_day, () if box is None else (box,), present, max_new_procedures=0)
        ]
        options += [Option(doctor_day, (), 0, max_new_procedures=0)] * details.allows(0)
        boxes = [
            box,
            *self._baseline.usable_boxes(doctor_day),
            *(self._gaps(doctor_day) if gaps else ()),
        ]
        return options + [
            o
            for b in boxes
            if b is not None
            for o in self._options_in_box(doctor_day, b, (), False)
        ]

    def _gaps(self, doctor_day: int) -> list[int]:
        """Find the best boxes that have room for the usual times, and for any others."""
        problem = self._problem
        details, times = problem.doctor_days[doctor_day], self._usual_times(doctor_day)
        usual: list[int] = []
        other: list[tuple[float, int]] = []
        for box_class in np.argsort(-problem.rates[doctor_day], kind="stable").tolist():
            rate = problem.rates[doctor_day, box_class]
            if rate == FORBIDDEN or len(usual) >= 2 * GAPS:
                break
            for box in problem.classes[box_class]:
                room = self.schedule.room_for(doctor_day, box)
                if not times & ~room:
                    usual.append(box)
                if room and details.allows(room):
                    other.append((-rate * room.bit_count(), box))
        return usual[:GAPS] + [box for _, box in sorted(other)[:GAPS]]

    def _usual_times(self, doctor_day: int) -> int:
        if doctor_day in self._baseline.protected:
            return self._baseline.before[doctor_day][1]
        return self.schedule.consultations[doctor_day]
