"""The order in which an agenda is repaired: the gentlest means first."""

import logging

from minga.agenda import (
    FORBIDDEN,
    AgendaSolver,
    SameBoxSearch,
    describe_stranded,
    fits,
    layout_problem,
    whole_size,
)
from minga.domain import Baseline, Draft, Hospital, Layouts
from minga.errors import NoRepairError
from minga.params import Params, SolverName
from minga.repair.baseline_seats import BaselineSeats
from minga.repair.local_repair import LocalRepair
from minga.solvers import BUDGETS, FREE_CPLEX_LIMIT, SolverLimits, choose_engine

log = logging.getLogger(__name__)

BOXES_A_MIP = 5
MOST_FOR_ONE_MIP = 3000
"""Up to this size, the repair is also solved whole, which proves that it moves the fewest."""


def repair_agenda(
    hospital: Hospital, layouts: Layouts, baseline: Baseline, params: Params
) -> Draft:
    """Seat everyone in the inherited layout. Raises NoRepairError."""
    layout = layouts.candidates[0]
    repair = _Repair(BaselineSeats(layout_problem(hospital, layout, params), baseline), params)
    repair.run()
    engine, seats = choose_engine(params.solver.name), repair.local_repair.seating.seats()
    return Draft(layout, seats, engine, repair.local_repair.mips, notes=layouts.notes)


class _Repair:
    def __init__(self, baseline_seats: BaselineSeats, params: Params) -> None:
        self._baseline_seats, self._problem, self._params = (
            baseline_seats,
            baseline_seats.problem,
            params,
        )
        self._work = BUDGETS[params.solver.effort]
        self._seating = baseline_seats.start()
        self.local_repair = LocalRepair(self._seating, baseline_seats, params.solver.name)

    def run(self) -> None:
        problem, seating = self._problem, self._seating
        choice = (problem.rates > FORBIDDEN) @ [len(boxes) for boxes in problem.classes]
        troubled = sorted(
            seating.stranded(), key=lambda d: (choice[d], -problem.doctor_days[d].length)
        )
        log.info("%d doctor-days need a box", len(troubled))
        for doctor_day in troubled:
            if self._is_stranded(doctor_day):
                self.local_repair.mend([doctor_day])
        for doctor_day in troubled:
            self._make_room(doctor_day)
        if seating.stranded():
            self._seat_by_any_means()
        self._send_home()
        self._seek_value()
        if fits(whole_size(problem), MOST_FOR_ONE_MIP):
            self._solve_whole()
        self._baseline_seats.restore_ties(seating)
        self._keep_one_box()

    def _is_stranded(self, doctor_day: int) -> bool:
        return self._seating.box[doctor_day] is None and self._seating.consultations[doctor_day] > 0

    def _make_room(self, doctor_day: int) -> None:
        """Open its possible boxes a few at a time, those with the least in its way first.

        Each MIP may also undo what the earlier ones upset for its sake.
        """
        problem, seating, baseline_seats = self._problem, self._seating, self._baseline_seats
        if (
            not self._is_stranded(doctor_day)
            and not baseline_seats.needless(seating, doctor_day)[1]
        ):
            return
        details = problem.doctor_days[doctor_day]
        earlier = set(self._upset()) - set(problem.week_of[details.doctor])

        def obstacles(box: int) -> tuple[int, float]:
            blocked = details.blocks & ~seating.room_for(doctor_day, box)
            return blocked.bit_count(), -problem.rate(doctor_day, box)

        boxes = range(len(problem.hospital.boxes))
        ranked = sorted(
            (box for box in boxes if problem.rate(doctor_day, box) > FORBIDDEN), key=obstacles
        )
        for turn, first in enumerate(range(0, len(ranked), BOXES_A_MIP)):
            upset = [other for other in self._upset() if other not in earlier]
            moved = any(baseline_seats.needless(seating, other)[0] for other in upset)
            patience = self._work.rescues if moved else self._work.rescues // 8 * bool(upset)
            if not self._is_stranded(doctor_day) and turn >= patience:
                return
            today = [other for other in upset if problem.doctor_days[other].day == details.day][:4]
            opened = [*ranked[first : first + BOXES_A_MIP], seating.box[doctor_day]]
            self.local_repair.mend(
                [doctor_day, *today], opened + [baseline_seats.home(other) for other in today]
            )

    def _upset(self) -> list[int]:
        baseline_seats = self._baseline_seats
        return [
            d
            for d in sorted(baseline_seats.protected)
            if any(baseline_seats.needless(self._seating, d))
        ]

    def _seat_by_any_means(self) -> None:
        log.info("Small changes do not seat everyone; trying larger ones")
        attempt = AgendaSolver(self._problem, self._params, self._seating.seats())
        if not attempt.seat_everyone():
            if not self._params.agenda.partial:
                raise NoRepairError(describe_stranded(attempt.seating), attempt.impossible)
            return
        self._seating.adopt(attempt.seating.seats())

    def _send_home(self) -> None:
        """Give each upset doctor-day its old box back, if the others can make way at less cost."""
        count = len(self._problem.doctor_days) + 1
        while len(upset := self._upset()) < count:
            count = len(upset)
            for doctor_day in upset:
                if any(self._baseline_seats.needless(self._seating, doctor_day)):
                    self.local_repair.mend(
                        [doctor_day],
                        (self._baseline_seats.home(doctor_day), self._seating.box[doctor_day]),
                    )

    def _loose(self) -> list[int]:
        """The doctor-days that can change box without upsetting anyone further."""
        baseline_seats, doctor_days = self._baseline_seats, range(len(self._problem.doctor_days))
        moved = (
            baseline_seats.upset(doctor_day, self._seating.sitting(doctor_day))[0]
            for doctor_day in doctor_days
        )
        return [
            d
            for d, away in zip(doctor_days, moved, strict=True)
            if away or d not in baseline_seats.protected
        ]

    def _seek_value(self) -> None:
        problem, seating = self._problem, self._seating
        loose = self._loose()
        for day in range(7):
            today = [
                doctor_day for doctor_day in loose if problem.doctor_days[doctor_day].day == day
            ]
            today.sort(key=lambda doctor_day: int(problem.rates[doctor_day].argmax()))
            for first in range(0, len(today), BOXES_A_MIP):
                group = today[first : first + BOXES_A_MIP]
                self.local_repair.mend(group, [seating.box[doctor_day] for doctor_day in group])

    def _solve_whole(self) -> None:
        options, name = self.local_repair.everything(), self._params.solver.name
        roomy: SolverName = "highs" if name == "highs" else "auto"
        limits = SolverLimits(self._work.nodes)
        if not self.local_repair.solve(options, FREE_CPLEX_LIMIT, name, limits):
            self.local_repair.solve(options, 3 * MOST_FOR_ONE_MIP, roomy, limits)

    def _keep_one_box(self) -> None:
        """Only for doctor-days that have a new box anyway."""
        seating = self._seating
        away = {
            doctor_day
            for doctor_day in self._loose()
            if seating.box[doctor_day] != self._baseline_seats.home(doctor_day)
        }
        SameBoxSearch(seating, self._params).run(
            len(away) * self._work.swaps_per_doctor_day, only=away
        )
