"""Improves an agenda through MIPs on parts of it, each of which fits the free CPLEX."""

import logging
import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from minga.planning.agenda.mip.candidates import Candidate
from minga.planning.agenda.mip.model import Objective
from minga.planning.agenda.mip.neighbourhood import OTHER_RUNS_ONLY, ClassDay, Neighbourhood, Reach
from minga.planning.agenda.mip.objectives import NetValue
from minga.planning.agenda.mip.regrets import Regrets
from minga.planning.agenda.mip.solver import MipSolver, PoolKey
from minga.planning.agenda.relaxation.subproblem import DualSolution
from minga.planning.agenda.reseating import TOLERANCE
from minga.schedule import Floats, Schedule
from minga.solvers import SolverLimits, out_of_time
from minga.translation import message

log = logging.getLogger(__name__)

SIZE = 820
"""About how many variables a MIP has. The free CPLEX takes 1,000, and as many constraints."""
NODES = 5
GAP, CHANGE = 0.02, 0.002
"""In top rates: how near its bound a MIP stops, and the price of changing a task's seat."""
MOST_REFINEMENTS = 2
"""How often a MIP is solved again, box by box in the pools that did not split."""


class NeighbourhoodSearch:
    """A large neighbourhood search: it frees a part of the agenda, and seats it again by a MIP.

    Each MIP starts from the present agenda, so the agenda never gets worse.
    """

    def __init__(self, mips: MipSolver, dual: DualSolution) -> None:
        self._mips, self._schedule, self._problem = mips, mips.schedule, mips.schedule.problem
        self._bound, self._regrets = dual.bound, Regrets(self._problem, dual)
        self._random = np.random.default_rng(self._problem.params.solver.seed)
        self._size = SIZE

    def seat_everyone(self, patience: int) -> None:
        """Seat the stranded, until none is left or `patience` MIPs in a row gain nothing."""
        schedule, rows = self._schedule, self._problem.doctor_days
        stalled, tries = 0, Counter[int]()
        while (stranded := schedule.stranded()) and stalled < patience:
            if out_of_time(essential=True):
                return
            before, first = schedule.blocks_stranded(), min(stranded, key=tries.__getitem__)
            tries[first] += 1
            reach = Reach.after(2 * stalled)._replace(most_regret=math.inf)
            part = Neighbourhood(schedule, self._regrets, self._random, reach)
            part.free(
                [first, *[task for task in stranded if rows[task].day == rows[first].day][:5]]
            )
            self._solve(part)
            stalled = 0 if schedule.blocks_stranded() < before else stalled + 1

    def merge(self, other_runs: Sequence[Schedule], mips: int) -> None:
        """Combine the best parts of several agendas, in at most so many MIPs."""
        waiting = _by_priority(self._regrets.losses(self._schedule))
        for _ in range(mips):
            if not waiting or not other_runs or out_of_time():
                return
            part = Neighbourhood(
                self._schedule, self._regrets, self._random, OTHER_RUNS_ONLY, other_runs
            )
            if self._solve(part, waiting, keeps_weeks=True):
                waiting = [class_day for class_day in waiting if class_day not in part.pools]

    def improve(self, mips: int, target_gap: float, other_runs: Sequence[Schedule] = ()) -> None:
        """Raise the agenda's value, a MIP at a time, each around the class and day that lose most.

        It stops at the target gap, after `mips` MIPs, or when half as many in a row gain nothing.
        """
        schedule, problem, stalled = self._schedule, self._problem, 0
        times_opened = np.zeros((len(problem.classes), problem.hospital.week.length))
        for done in range(mips):
            value = schedule.value()
            gap = 1 - value / self._bound if self._bound > 0 else 0
            is_near = gap <= target_gap + 1e-12 and not schedule.stranded()
            if is_near or stalled > mips // 2 or out_of_time():
                return
            if done % max(mips // 8, 20) == 0 and not schedule.stranded():
                log.info(message("Within {gap:.2%} of the bound after {n} MIPs", gap=gap, n=done))
            if done % (1 + len(schedule.tasks) // 600) == 0:
                losses = self._regrets.losses(schedule)
            priority = losses * (1 + self._random.random(losses.shape)) / (1 + times_opened) ** 2
            part = Neighbourhood(
                schedule, self._regrets, self._random, Reach.after(stalled), other_runs
            )
            self._solve(part, _by_priority(priority), keeps_weeks=bool(other_runs))
            for class_day in part.pools:
                times_opened[class_day] += 1
            stalled = 0 if schedule.value() > value + TOLERANCE else stalled + 1

    def _solve(
        self, part: Neighbourhood, starts: Sequence[ClassDay] = (), keeps_weeks: bool = False
    ) -> bool:
        """Grow a neighbourhood and solve its MIP. False if it is too large: the next is smaller.

        Where it `keeps_weeks` as they are, it takes no other seats of equal value.
        """
        part.grow(self._size, starts)
        objective = NetValue(self._price) if keeps_weeks else Objective()
        limits = SolverLimits(NODES, 0, GAP * self._problem.top_rate)

        if not (candidates := part.candidates()):
            return True
        if (answer := self._mips.improve(candidates, objective, limits)) is None:
            self._size = self._size * 7 // 8
            return False
        for _ in range(MOST_REFINEMENTS):
            if answer and answer.unsplit:
                candidates = [one for c in candidates for one in self._apart(c, answer.unsplit)]
                answer = self._mips.improve(candidates, objective, limits)
        return True

    def _price(self, candidate: Candidate) -> float:
        """Price a change of class or times, so that the MIPs scatter no week for nothing."""
        present = self._schedule[candidate.task]
        stays = candidate.consultations == present.consultations and present.box in (
            None,
            *candidate.boxes,
        )
        return 0 if stays else CHANGE * self._problem.top_rate

    def _apart(self, candidate: Candidate, pools: Sequence[PoolKey]) -> list[Candidate]:
        """Replace a candidate in one of these pools by one for each box."""
        if (self._problem.doctor_days[candidate.task].day, candidate.boxes) not in pools:
            return [candidate]
        return [candidate._replace(boxes=(box,)) for box in candidate.boxes]


def _by_priority(priority: Floats) -> list[ClassDay]:
    """List the classes and days that have any priority, the highest first."""
    ranked = np.argsort(-priority, axis=None, kind="stable")[: np.count_nonzero(priority)]
    return [divmod(index, priority.shape[1]) for index in ranked.tolist()]
