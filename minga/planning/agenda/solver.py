"""Finds the agenda for one layout: it seats everyone first, then raises the value."""

import logging
import math
from collections.abc import Iterable
from functools import cached_property

from minga.domain import Draft, Preassignment, Seat
from minga.params import Params
from minga.planning.agenda.exact.closing import is_wide, solve_for_value
from minga.planning.agenda.exact.stranded import ExactSeating
from minga.planning.agenda.mip.whole import (
    dated_agenda_size,
    is_small,
    solve_whole_agenda,
)
from minga.planning.agenda.one_box.search import OneBoxSearch
from minga.planning.agenda.packing.week import pack
from minga.planning.agenda.procedures import gather_procedures
from minga.planning.agenda.relaxation.pricing import find_prices, proves_impossible
from minga.planning.agenda.relaxation.subproblem import DualSolution
from minga.planning.agenda.search.greedy import greedy_start
from minga.planning.agenda.search.improvement import NeighbourhoodSearch
from minga.planning.agenda.search.local_search import LocalSearch
from minga.schedule import AgendaProblem
from minga.solvers import BUDGETS, SolverLimits, choose_engine, require_memory
from minga.translation import message

log = logging.getLogger(__name__)


class AgendaSolver:
    """Solves stage two for one layout, from a greedy start or from given seats.

    Call `seat_everyone` or `seat_most`, then `raise_value`, then `finish`.
    """

    def __init__(self, problem: AgendaProblem, params: Params, start: Iterable[Seat] = ()) -> None:
        self._problem, self._params, self._budget = problem, params, BUDGETS[params.solver.effort]
        self._engine = choose_engine(params.solver.name)
        if params.agenda.method == "whole":
            require_memory(message("Stage two in one MIP"), dated_agenda_size(problem), params)
        self.schedule = greedy_start(problem)
        self.schedule.adopt(start)
        self.impossible = False
        """Proven to have no agenda."""
        self._solved_whole = False
        self._bound: float | None = None

    @cached_property
    def _prices(self) -> DualSolution:
        penalty = self._problem.stranded_rate * self.schedule.blocks_stranded()
        known_value = self.schedule.value() + penalty
        return find_prices(self._problem, known_value, self._budget.guiding_steps).best

    @cached_property
    def _search(self) -> NeighbourhoodSearch:
        return NeighbourhoodSearch(self.schedule, self._prices, self._params.solver)

    @cached_property
    def _local(self) -> LocalSearch:
        return LocalSearch(self.schedule, self._params)

    @cached_property
    def _exact(self) -> ExactSeating:
        return ExactSeating(self.schedule, self._params.solver)

    def seat_most(self) -> None:
        """Leave as few blocks stranded as the effort can, for a partial plan."""
        if not self._seat_quickly():
            self._exact.seat_most()
            self._seat_by_search(self._budget.seating_patience)

    def seat_everyone(self) -> bool:
        """Try to give every doctor-day a box, and tell whether that succeeded.

        Where it proves that no agenda exists, it sets `impossible`.
        """
        if self._seat_quickly():
            return True
        self.impossible = proves_impossible(self._problem, self._budget.guiding_steps)
        if not self.impossible and not self._exact.seat_everyone():
            self.impossible = self._exact.impossible
        return not self.impossible and self._seat_by_search(self._budget.seating_patience)

    def _seat_quickly(self) -> bool:
        if self.schedule.stranded() and not (
            is_small(self._problem) or self._local.seat_stranded()
        ):
            pack(self.schedule, self._params.solver)
        return self._seat_by_search(self._budget.seating_patience // 8)

    def _seat_by_search(self, patience: int) -> bool:
        return not self.schedule.stranded() or self._search.seat_everyone(patience)

    def raise_value(self, share: float = 1.0) -> None:
        """Improve the agenda with this share of the effort, or solve it whole if small."""
        problem, solver = self._problem, self._params.solver
        doctor_days = len(problem.doctor_days)
        small = is_small(problem)
        if not small and share:
            self._local.raise_value(share)
            mips = max(doctor_days, 300) * self._budget.mips_per_thousand_doctor_days / 1000
            self._search.improve(math.ceil(share * mips))
        if not self._solved_whole and (small or self._params.agenda.method == "whole"):
            log.info(message("Solving stage two whole"))
            limits = SolverLimits(self._budget.nodes, 0 if small else solver.target_gap)
            # Dates may take a small model past the free CPLEX's limit.
            name = "auto" if small and problem.is_dated and self._engine != "highs" else solver.name
            result = solve_whole_agenda(self.schedule, name, limits)
            self._engine, self._solved_whole = result.engine, True
            self._bound = (
                None if self.schedule.stranded() else min(result.bound, self._prices.bound)
            )

    def _close_gap(self) -> None:
        """Solve the agenda exactly, and keep its bound, if the gap is wide and the models small."""
        schedule, solver = self.schedule, self._params.solver
        if self._solved_whole or schedule.stranded():
            return
        if is_wide(schedule.value(), self._prices.bound, solver):
            self._bound = min(solve_for_value(schedule, solver), self._prices.bound)

    @property
    def mips(self) -> int:
        """How many MIPs have been solved so far."""
        searches = (vars(self).get(name) for name in ("_search", "_exact"))
        return self._solved_whole + sum(search.mips for search in searches if search)

    def finish(self, layout: Preassignment, notes: tuple[str, ...]) -> Draft:
        """Keep doctors in one box and tidy their days, and return the draft."""
        self._close_gap()
        log.info(message("Keeping doctors in one box"))
        one_box = OneBoxSearch(self.schedule, self._params)
        one_box.settle()
        trade = one_box.trade()
        gather_procedures(self.schedule)
        seats, mips = self.schedule.seats(), self.mips + one_box.mips
        return Draft(layout, seats, self._engine, mips, self._bound, notes, one_box_trade=trade)
