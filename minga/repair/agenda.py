"""The order in which an agenda is repaired: the gentlest means first."""

import logging

from minga.agenda.attempt import Attempt
from minga.agenda.fallback import describe_stranded
from minga.agenda.steady import Steadier
from minga.agenda.whole import fits, whole_size
from minga.effort import WORK
from minga.errors import NoRepairError
from minga.hospital import Hospital
from minga.params import Params, SolverName
from minga.repair.habits import Habits
from minga.repair.mender import Mender
from minga.results import Baseline, Draft, Layouts
from minga.seating.problem import FORBIDDEN, layout_problem
from minga.solvers.engine import FREE_CPLEX_LIMIT, Limits, choose_engine

log = logging.getLogger(__name__)

BOXES_A_MIP = 5
MOST_FOR_ONE_MIP = 3000
"""Up to this size, the repair is also solved whole, which proves that it moves the fewest."""


def repair_agenda(
    hospital: Hospital, layouts: Layouts, baseline: Baseline, params: Params
) -> Draft:
    """Seat everyone in the inherited layout. Raises NoRepairError."""
    layout = layouts.candidates[0]
    repair = _Repair(Habits(layout_problem(hospital, layout, params), baseline), params)
    repair.run()
    engine, seats = choose_engine(params.solver.name), repair.mender.seating.seats()
    return Draft(layout, seats, engine, repair.mender.mips, notes=layouts.notes)


class _Repair:
    def __init__(self, habits: Habits, params: Params) -> None:
        self._habits, self._problem, self._params = habits, habits.problem, params
        self._work = WORK[params.solver.effort]
        self._seating = habits.start()
        self.mender = Mender(self._seating, habits, params.solver.name)

    def run(self) -> None:
        problem, seating = self._problem, self._seating
        choice = (problem.rates > FORBIDDEN) @ [len(boxes) for boxes in problem.classes]
        troubled = sorted(seating.stranded(), key=lambda d: (choice[d], -problem.duties[d].length))
        log.info("%d doctor-days need a box", len(troubled))
        for duty in troubled:
            if self._is_stranded(duty):
                self.mender.mend([duty])
        for duty in troubled:
            self._make_room(duty)
        if seating.stranded():
            self._seat_by_any_means()
        self._send_home()
        self._seek_value()
        if fits(whole_size(problem), MOST_FOR_ONE_MIP):
            self._solve_whole()
        self._habits.restore_ties(seating)
        self._keep_one_box()

    def _is_stranded(self, duty: int) -> bool:
        return self._seating.box[duty] is None and self._seating.consultations[duty] > 0

    def _make_room(self, duty: int) -> None:
        """Open its possible boxes a few at a time, those with the least in its way first.

        Each MIP may also undo what the earlier ones upset for its sake.
        """
        problem, seating, habits = self._problem, self._seating, self._habits
        if not self._is_stranded(duty) and not habits.needless(seating, duty)[1]:
            return
        details = problem.duties[duty]
        earlier = set(self._upset()) - set(problem.duties_of[details.doctor])

        def obstacles(box: int) -> tuple[int, float]:
            blocked = details.blocks & ~seating.room_for(duty, box)
            return blocked.bit_count(), -problem.rate(duty, box)

        boxes = range(len(problem.hospital.boxes))
        ranked = sorted(
            (box for box in boxes if problem.rate(duty, box) > FORBIDDEN), key=obstacles
        )
        for turn, first in enumerate(range(0, len(ranked), BOXES_A_MIP)):
            upset = [other for other in self._upset() if other not in earlier]
            moved = any(habits.needless(seating, other)[0] for other in upset)
            patience = self._work.rescues if moved else self._work.rescues // 8 * bool(upset)
            if not self._is_stranded(duty) and turn >= patience:
                return
            today = [other for other in upset if problem.duties[other].day == details.day][:4]
            opened = [*ranked[first : first + BOXES_A_MIP], seating.box[duty]]
            self.mender.mend([duty, *today], opened + [habits.home(other) for other in today])

    def _upset(self) -> list[int]:
        habits = self._habits
        return [d for d in sorted(habits.protected) if any(habits.needless(self._seating, d))]

    def _seat_by_any_means(self) -> None:
        log.info("Small changes do not seat everyone; trying larger ones")
        attempt = Attempt(self._problem, self._params, self._seating.seats())
        if not attempt.seat_everyone():
            if not self._params.agenda.partial:
                raise NoRepairError(describe_stranded(attempt.seating), attempt.impossible)
            return
        self._seating.adopt(attempt.seating.seats())

    def _send_home(self) -> None:
        """Give each upset duty its old box back, if the others can make way at less cost."""
        count = len(self._problem.duties) + 1
        while len(upset := self._upset()) < count:
            count = len(upset)
            for duty in upset:
                if any(self._habits.needless(self._seating, duty)):
                    self.mender.mend([duty], (self._habits.home(duty), self._seating.box[duty]))

    def _loose(self) -> list[int]:
        """The duties that can change box without upsetting anyone further."""
        habits, duties = self._habits, range(len(self._problem.duties))
        moved = (habits.upset(duty, self._seating.sitting(duty))[0] for duty in duties)
        return [
            d for d, away in zip(duties, moved, strict=True) if away or d not in habits.protected
        ]

    def _seek_value(self) -> None:
        problem, seating = self._problem, self._seating
        loose = self._loose()
        for day in range(7):
            today = [duty for duty in loose if problem.duties[duty].day == day]
            today.sort(key=lambda duty: int(problem.rates[duty].argmax()))
            for first in range(0, len(today), BOXES_A_MIP):
                group = today[first : first + BOXES_A_MIP]
                self.mender.mend(group, [seating.box[duty] for duty in group])

    def _solve_whole(self) -> None:
        options, name = self.mender.everything(), self._params.solver.name
        roomy: SolverName = "highs" if name == "highs" else "auto"
        limits = Limits(self._work.nodes)
        if not self.mender.solve(options, FREE_CPLEX_LIMIT, name, limits):
            self.mender.solve(options, 3 * MOST_FOR_ONE_MIP, roomy, limits)

    def _keep_one_box(self) -> None:
        """Only for duties that have a new box anyway."""
        seating = self._seating
        away = {duty for duty in self._loose() if seating.box[duty] != self._habits.home(duty)}
        Steadier(seating, self._params).run(len(away) * self._work.swaps_per_duty, only=away)
