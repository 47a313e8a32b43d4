"""Improves an agenda through many small MIPs, each of which fits the free CPLEX."""

import logging
from collections import Counter
from collections.abc import Sequence

import numpy as np

from minga.planning.agenda.mip.candidates import Candidate
from minga.planning.agenda.mip.model import Objective
from minga.planning.agenda.mip.neighbourhood import MOST_POOLED, Neighbourhood
from minga.planning.agenda.mip.regrets import Regrets
from minga.planning.agenda.mip.solver import MipSolver
from minga.planning.agenda.relaxation.subproblem import DualSolution
from minga.schedule import Floats
from minga.solvers import SolverLimits, out_of_time
from minga.translation import message

log = logging.getLogger(__name__)

DOCTOR_DAYS = 70
"""Each small MIP seats about this many doctor-days again."""
OPTIONS = 550
"""It is offered at most this many ranked options, besides the present seats."""
NODES = 30
"""It stops after this many branch-and-bound nodes."""


class NeighbourhoodSearch:
    """A large neighbourhood search: it frees a part of the agenda, and seats it again by a MIP.

    Each MIP starts from the present agenda, so the agenda never gets worse.
    """

    def __init__(self, mips: MipSolver, dual: DualSolution) -> None:
        self._mips, self.schedule, self._problem = mips, mips.schedule, mips.schedule.problem
        self._params, self._bound = self._problem.params.solver, dual.bound
        self._regrets = Regrets(self._problem, dual)
        self._random = np.random.default_rng(self._params.seed)
        self._tries: Counter[int] = Counter()
        self._times_chosen = np.zeros(
            (len(self._problem.classes), self._problem.hospital.week.length)
        )

    def seat_everyone(self, patience: int) -> bool:
        """Seat the stranded doctor-days, until none is left or `patience` MIPs gain nothing."""
        stalled = 0
        while (stranded := self.schedule.stranded()) and stalled < patience:
            if out_of_time(essential=True):
                break
            before = self.schedule.blocks_stranded()
            self._seat_stranded(stranded, exact=stalled % 3 == 2)
            stalled = 0 if self.schedule.blocks_stranded() < before else stalled + 1
        return not stranded

    def improve(self, mips: int) -> None:
        """Raise the agenda's value, one small MIP at a time.

        It stops at the target gap, after `mips` MIPs, or when a third as many in a row gain
        nothing.
        """
        best, stalled, complete = -1.0, 0, not self.schedule.stranded()
        for done in range(mips):
            value = self.schedule.value()
            best, stalled = max(best, value), (0 if value > best + 1e-6 else stalled + 1)
            gap = 1 - value / self._bound if self._bound > 0 else 0
            near = complete and gap <= self._params.target_gap + 1e-12
            if (done and (near or stalled > mips // 3)) or out_of_time():
                return
            if complete and done % max(mips // 8, 20) == 0:
                log.info(message("Within {gap:.2%} of the bound after {n} MIPs", gap=gap, n=done))
            if done % (1 + len(self._problem.doctor_days) // 600) == 0:
                losses = self._regrets.losses(self.schedule)
            self._improve_once(losses)

    def _improve_once(self, losses: Floats) -> None:
        """Solve one MIP around a class and day where the agenda loses much value."""
        priority = (losses + 1e-9) * self._random.random(losses.shape) / (1 + self._times_chosen)
        box_class, day = map(int, np.unravel_index(priority.argmax(), priority.shape))
        self._times_chosen[box_class, day] += 1
        neighbourhood = Neighbourhood(self.schedule, self._regrets, self._random, losses)
        neighbourhood.open((box_class, day))
        neighbourhood.open_sources((box_class, day))
        neighbourhood.grow(DOCTOR_DAYS)
        self._solve_least_regret(neighbourhood)
        # Until the losses are measured again, the next MIPs look elsewhere.
        for class_day in neighbourhood.opened:
            losses[class_day] = 0

    def _seat_stranded(self, stranded: list[int], exact: bool) -> None:
        """Solve one MIP around the stranded doctor-day that has been tried least often."""
        doctor_day = min(stranded, key=lambda doctor_day: self._tries[doctor_day])
        self._tries[doctor_day] += 1
        day = self._problem.doctor_days[doctor_day].day
        neighbourhood = Neighbourhood(
            self.schedule, self._regrets, self._random, np.zeros_like(self._times_chosen)
        )
        neighbourhood.free([doctor_day])
        regrets = self._regrets.of_classes(doctor_day)
        regrets = regrets + 4 * self._problem.top_rate * self._random.random(len(regrets))
        for box_class in np.argsort(regrets, kind="stable")[: 2 if exact else 5].tolist():
            neighbourhood.open((box_class, day), 2 if exact else MOST_POOLED)
        if exact:
            self._solve(neighbourhood.every_way())
        else:
            neighbourhood.grow(DOCTOR_DAYS)
            today = [d for d in stranded if self._problem.doctor_days[d].day == day]
            neighbourhood.free([d for d in today if d != doctor_day][:5])
            self._solve_least_regret(neighbourhood)

    def _solve_least_regret(self, neighbourhood: Neighbourhood) -> None:
        for most in (OPTIONS, OPTIONS * 2 // 3, OPTIONS // 8):
            if self._solve(neighbourhood.least_regret(most)):
                return

    def _solve(self, candidates: Sequence[Candidate]) -> bool:
        """Solve a MIP and apply it, or return False if it is too large for the free CPLEX."""
        if not candidates:
            return True
        limits = SolverLimits(NODES, 0, 0.02 * self._problem.top_rate)
        return self._mips.improve(candidates, Objective(), limits, whole_days=True) is not None
