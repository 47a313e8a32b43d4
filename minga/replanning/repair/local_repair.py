"""Seats a few doctor-days again by a small MIP, disrupting as few others as it can."""

from collections.abc import Collection, Iterable, Sequence
from itertools import product

import numpy as np

from minga.planning.agenda import (
    Candidate,
    MipSolver,
    Objective,
    as_it_is,
    left_stranded,
    whole_agenda_size,
    with_followers,
)
from minga.replanning.repair.baseline_seats import BaselineSeats
from minga.schedule import FORBIDDEN, in_box
from minga.solvers import BUDGETS, FREE_CPLEX_LIMIT, SolverLimits, out_of_time

NODES = 200
MOST_FOR_ONE_MIP = 3000
"""Up to this size, the seats are also solved whole, which proves them the best."""
GAPS = 3
"""How many boxes with room, besides the opened ones, a freed doctor-day is offered in each way."""


class LocalRepair:
    """Builds and solves small MIPs around a baseline. The objective says what a move is worth."""

    def __init__(self, mips: MipSolver, baseline: BaselineSeats, objective: Objective) -> None:
        self._mips, self._baseline, self._objective = mips, baseline, objective
        self.schedule, self._problem = mips.schedule, mips.schedule.problem

    def reseat(self, targets: Sequence[int], boxes: Iterable[int | None] = ()) -> None:
        """Seat the targets again, which share a day, with whoever is in these boxes that day."""
        problem, schedule = self._problem, self.schedule
        if out_of_time(essential=schedule[targets[0]].is_stranded):
            return
        day = problem.doctor_days[targets[0]].day
        opened = sorted({box for box in boxes if box is not None})
        freed = {
            *problem.with_tied(targets),
            *(d for box in opened for d in schedule.holders(day, box)),
        }
        doctors = {problem.doctor_days[doctor_day].doctor for doctor_day in freed}
        others = {d for doctor in doctors for d in problem.week_of[doctor]} - freed
        plain = [c for d in sorted(freed) for c in self._moving_nobody(d, gaps=True)]
        for doctor_day in sorted(others):
            movable = doctor_day not in self._baseline.protected or schedule.box(doctor_day) is None
            if movable or problem.doctor_days[doctor_day].flexible:
                plain += self._moving_nobody(doctor_day, gaps=movable)
        pairs = list(product(sorted(freed), opened))
        likeliest = [
            (doctor_day, box)
            for doctor_day, box in pairs
            if doctor_day == targets[0]
            or box in (schedule.box(doctor_day), self._baseline.old_box(doctor_day))
        ]
        # Procedures are placed block by block for as many pairs as the size limit allows.
        for exact in (pairs, likeliest, []):
            candidates = plain + [c for p in pairs for c in self._in_box(*p, freed, p in exact)]
            candidates = with_followers(schedule, candidates, freed)
            if (
                3 * sum(candidate.optional.bit_count() for candidate in candidates)
                > FREE_CPLEX_LIMIT
            ):
                continue
            if self._mips.improve(candidates, self._objective, SolverLimits(NODES)):
                return

    def take_free_box(self, doctor_day: int) -> None:
        """Seat a doctor-day in the best box that is free at its present times, if there is one."""
        schedule, times = self.schedule, self.schedule.consultations(doctor_day)
        for box in self._gaps(doctor_day):
            if not times & ~schedule.room_for(doctor_day, box):
                schedule.place({doctor_day: in_box(box, times)})
                return

    def solve_whole(self) -> bool:
        """Seat everyone again in one MIP, or return False if the hospital is too large for it."""
        if not whole_agenda_size(self._problem).fits(MOST_FOR_ONE_MIP):
            return False
        limits = SolverLimits(BUDGETS[self._problem.params.solver.effort].nodes)
        most = 3 * MOST_FOR_ONE_MIP
        return self._mips.improve(self._all_candidates(), self._objective, limits, most) is not None

    def _all_candidates(self) -> list[Candidate]:
        """List every way to seat every doctor-day."""
        doctor_days = range(len(self._problem.doctor_days))
        boxes = range(len(self._problem.hospital.boxes))
        candidates = [c for d in doctor_days for c in self._moving_nobody(d, gaps=False)]
        return candidates + [
            c for d in doctor_days for b in boxes for c in self._in_box(d, b, doctor_days, True)
        ]

    def _in_box(
        self, doctor_day: int, box: int, freed: Collection[int], exact: bool
    ) -> list[Candidate]:
        """Offer a box at the old procedure times, and at any that leave a consultation."""
        details, candidates = self._problem.doctor_days[doctor_day], []
        if self._problem.rate(doctor_day, box) == FORBIDDEN:
            return []
        room = self.schedule.room_for(doctor_day, box, freed)
        times = self._usual_times(doctor_day)
        if times and not times & ~room and details.allows(times):
            candidates.append(Candidate(doctor_day, (box,), times, max_new_procedures=0))
        if details.flexible and room and details.allows(room):
            optional = room & details.flexible if exact else 0
            candidates.append(Candidate(doctor_day, (box,), room, optional, room.bit_count() - 1))
        return candidates

    def _moving_nobody(self, doctor_day: int, gaps: bool) -> list[Candidate]:
        """Offer what moves nobody else: to stay as it is, its present or old box, or a gap."""
        schedule, details = self.schedule, self._problem.doctor_days[doctor_day]
        box = schedule.box(doctor_day)
        present = left_stranded if schedule[doctor_day].is_stranded else as_it_is
        candidates = [present(schedule, doctor_day)]
        if details.allows(0):
            candidates.append(Candidate(doctor_day, (), 0, max_new_procedures=0))
        boxes = [
            box,
            *self._baseline.usable_boxes(doctor_day),
            *(self._gaps(doctor_day) if gaps else ()),
        ]
        return candidates + [
            c for b in boxes if b is not None for c in self._in_box(doctor_day, b, (), False)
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
            return self._baseline.before[doctor_day].consultations
        return self.schedule.consultations(doctor_day)
