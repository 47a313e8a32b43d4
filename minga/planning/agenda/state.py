"""What the steps of one search for an agenda share."""

import math
from functools import cached_property

from minga.domain import OneBoxTrade
from minga.planning.agenda.local_search.search import LocalSearch
from minga.planning.agenda.mip.improvement import NeighbourhoodSearch
from minga.planning.agenda.mip.solver import MipSolver
from minga.planning.agenda.one_box.weeks import changing_weight, one_box_weights
from minga.planning.agenda.relaxation.pricing import find_prices
from minga.planning.agenda.relaxation.subproblem import DualSolution
from minga.schedule import Schedule
from minga.solvers import BUDGETS


class SearchState:
    """A schedule, the searches that work on it, and what they have found besides seats."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.problem = schedule, schedule.problem
        self.params = self.problem.params
        self.budget = BUDGETS[self.params.solver.effort]
        self.mips, self.local_search = MipSolver(schedule), LocalSearch(self.problem)
        self.share = 1.0
        """The share of the effort that the steps for value may spend."""
        self.impossible = False
        """Whether it is proven that no agenda exists."""
        self.bound: float | None = None
        """On the agenda's value, where an exact model gave one."""
        self.other_runs: list[Schedule] = []
        """The agendas of further, shorter runs of ruin and recreate."""
        self.trade: OneBoxTrade | None = None

    @cached_property
    def prices(self) -> DualSolution:
        """The relaxation's prices, which show where value is lost."""
        known = self.schedule.value() + self.problem.stranded_rate * self.schedule.blocks_stranded()
        return find_prices(self.problem, known, self.budget.guiding_steps).best

    @cached_property
    def neighbourhoods(self) -> NeighbourhoodSearch:
        """The search by small MIPs."""
        return NeighbourhoodSearch(self.mips, self.prices)

    def count_mips(self, share: float) -> int:
        """Count the MIPs for value that a share of the effort allows."""
        tasks = max(len(self.schedule.tasks), 300)
        return math.ceil(share * tasks * self.budget.mips_per_thousand_doctor_days / 1000)

    def changing_box(self) -> float:
        """Weigh the doctors who change box during the week."""
        return changing_weight(self.schedule, one_box_weights(self.problem))
