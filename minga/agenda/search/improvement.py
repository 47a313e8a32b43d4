"""Improves an agenda through many small MIPs, each of which fits the free CPLEX."""

import logging
from collections import Counter
from collections.abc import Sequence

import numpy as np

from minga.agenda.mip.decode import settle
from minga.agenda.mip.model import AgendaModel
from minga.agenda.mip.options import Option
from minga.agenda.problem import Floats
from minga.agenda.relaxation.subproblem import DualSolution
from minga.agenda.search.neighbourhood import Neighbourhood
from minga.agenda.search.regrets import Regrets
from minga.agenda.seating import Seating
from minga.params import SolverParams
from minga.solvers import FREE_CPLEX_LIMIT, SolveResult, SolverLimits

log = logging.getLogger(__name__)

DOCTOR_DAYS = 70
OPTIONS = 550
NODES = 30


class Search:
    """Each MIP starts from the present agenda, so the agenda never gets worse."""

    def __init__(self, seating: Seating, dual: DualSolution, params: SolverParams) -> None:
        self.seating, self.mips = seating, 0
        self._problem, self._params, self._bound = seating.problem, params, dual.bound
        self._regrets = Regrets(seating.problem, dual)
        self._random = np.random.default_rng(params.seed)
        self._rescues: Counter[int] = Counter()
        self._visits = np.zeros((len(self._problem.classes), 7))

    def seat_everyone(self, patience: int) -> bool:
        """Seat the stranded doctor-days, until none is left or `patience` MIPs gain nothing."""
        stalled = 0
        while (stranded := self.seating.stranded()) and stalled < patience:
            before = self.seating.blocks_stranded()
            self._rescue(stranded, exact=stalled % 3 == 2)
            stalled = 0 if self.seating.blocks_stranded() < before else stalled + 1
        return not stranded

    def improve(self, mips: int) -> None:
        """Stop at the target gap, after `mips` MIPs, or when a third as many gain nothing."""
        best, stalled, complete = -1.0, 0, not self.seating.stranded()
        for done in range(mips):
            value = self.seating.value()
            best, stalled = max(best, value), (0 if value > best + 1e-6 else stalled + 1)
            gap = 1 - value / self._bound if self._bound > 0 else 0
            near = complete and gap <= self._params.target_gap + 1e-12
            if done and (near or stalled > mips // 3):
                return
            if complete and done % max(mips // 8, 20) == 0:
                log.info("Within %.2f%% of the bound after %d MIPs", 100 * gap, self.mips)
            if done % (1 + len(self._problem.doctor_days) // 600) == 0:
                losses = self._regrets.losses(self.seating)
            self._improve_once(losses)

    def _improve_once(self, losses: Floats) -> None:
        appeal = (losses + 1e-9) * self._random.random(losses.shape) / (1 + self._visits)
        group, day = map(int, np.unravel_index(appeal.argmax(), appeal.shape))
        self._visits[group, day] += 1
        part = Neighbourhood(self.seating, self._regrets, self._random, losses)
        part.open((group, day))
        part.pull_towards((group, day))
        part.grow(DOCTOR_DAYS)
        self._solve_promising(part)
        for cell in part.cells:  # Until they are measured again, the next MIPs look elsewhere.
            losses[cell] = 0

    def _rescue(self, stranded: list[int], exact: bool) -> None:
        doctor_day = min(stranded, key=lambda doctor_day: self._rescues[doctor_day])
        self._rescues[doctor_day] += 1
        day = self._problem.doctor_days[doctor_day].day
        part = Neighbourhood(self.seating, self._regrets, self._random, np.zeros_like(self._visits))
        part.freed.append(doctor_day)
        regrets = self._regrets.of_classes(doctor_day)
        regrets = regrets + 4 * self._problem.top_rate * self._random.random(len(regrets))
        for group in np.argsort(regrets, kind="stable")[: 2 if exact else 5].tolist():
            part.open((group, day), *[2] * exact)
        if exact:
            self._solve(part.exact_options())
        else:
            part.grow(DOCTOR_DAYS)
            part.freed += [
                d for d in stranded if d != doctor_day and self._problem.doctor_days[d].day == day
            ][:5]
            self._solve_promising(part)

    def _solve_promising(self, part: Neighbourhood) -> None:
        for budget in (OPTIONS, OPTIONS * 2 // 3, OPTIONS // 8):
            if self._solve(part.promising_options(budget)):
                return

    def _solve(self, options: Sequence[Option]) -> bool:
        """False if the MIP would be too large. The limit is the same on every solver."""
        if not options:
            return True
        model = AgendaModel(self.seating, options, self._params.name)
        fits = model.size <= FREE_CPLEX_LIMIT
        if fits:
            self.mips += 1
            solve_and_apply(
                model, self.seating, SolverLimits(NODES, 0, 0.02 * self._problem.top_rate)
            )
        model.close()
        return fits


def solve_and_apply(model: AgendaModel, seating: Seating, limits: SolverLimits) -> SolveResult:
    """Take the MIP's agenda, unless the solver dropped its start and ended on a worse one."""
    outcome, chosen = model.solve(limits)
    after = settle(seating, chosen)
    before, standard = (
        {doctor_day: seating.sitting(doctor_day) for doctor_day in after},
        model.merit(),
    )
    seating.place_all(after)
    if model.merit() < standard or (model.merit() == standard and not model.takes_ties):
        seating.place_all(before)
    return outcome
