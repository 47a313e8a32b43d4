"""The steps of the search for an agenda. Their names are those of `steps` in summary.json."""

import logging
import math
from collections.abc import Callable, Collection
from functools import cached_property

from minga.domain import OneBoxTrade
from minga.planning.agenda.exact.closing import is_wide, solve_for_value
from minga.planning.agenda.exact.stranded import ExactSeating
from minga.planning.agenda.local_search.search import LocalSearch
from minga.planning.agenda.mip.improvement import NeighbourhoodSearch
from minga.planning.agenda.mip.one_box import one_box_by_mips, one_box_in_one_mip
from minga.planning.agenda.mip.solver import MipSolver
from minga.planning.agenda.mip.whole import is_small, solve_whole_agenda
from minga.planning.agenda.one_box.weeks import changing_weight, count_in_one_box, one_box_weights
from minga.planning.agenda.one_box.whole_weeks import seat_whole_weeks
from minga.planning.agenda.packing.week import pack
from minga.planning.agenda.relaxation.pricing import find_prices, proves_impossible
from minga.planning.agenda.relaxation.subproblem import DualSolution
from minga.schedule import Schedule
from minga.solvers import BUDGETS, SolverLimits
from minga.translation import message

log = logging.getLogger(__name__)

SHARE_ON_OFFER = 0.005
"""Where no value may be given up, the report says what this share of it would buy."""


class SearchState:
    """What the steps of one search share."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.problem, self.params = (
            schedule,
            schedule.problem,
            schedule.problem.params,
        )
        self.budget = BUDGETS[self.params.solver.effort]
        self.mips = MipSolver(schedule)
        self.share = 1.0
        """The share of the effort that the steps for value may spend."""
        self.impossible = False
        """Whether it is proven that no agenda exists."""
        self.bound: float | None = None
        """On the agenda's value, where an exact model gave one."""
        self.trade: OneBoxTrade | None = None

    @cached_property
    def prices(self) -> DualSolution:
        """The relaxation's prices, which show where value is lost."""
        penalty = self.problem.stranded_rate * self.schedule.blocks_stranded()
        return find_prices(
            self.problem, self.schedule.value() + penalty, self.budget.guiding_steps
        ).best

    @cached_property
    def local_search(self) -> LocalSearch:
        """The compiled search."""
        return LocalSearch(self.schedule)

    @cached_property
    def neighbourhoods(self) -> NeighbourhoodSearch:
        """The search by small MIPs."""
        return NeighbourhoodSearch(self.mips, self.prices)

    def changing_box(self) -> float:
        """Weigh the doctors who change box during the week."""
        weights = one_box_weights(self.problem)
        return changing_weight(self.schedule, weights, range(len(weights)))


SearchFunction = Callable[[SearchState], None]


def seating_search(search: SearchState) -> None:
    """Seat the stranded by ruin and recreate."""
    search.local_search.seat_stranded()


def packing(search: SearchState) -> None:
    """Pack the whole week afresh, with no regard for value."""
    pack(search.schedule)


def proof_by_prices(search: SearchState) -> None:
    """Try to prove by the relaxation that no agenda exists."""
    search.impossible = proves_impossible(search.problem, search.budget.guiding_steps)


def exact_seating(search: SearchState) -> None:
    """Solve the days of the stranded exactly."""
    exact = ExactSeating(search.mips)
    exact.seat_everyone()
    search.impossible = exact.impossible


def exact_partial_seating(search: SearchState) -> None:
    """Leave as few blocks stranded on each day as the exact models can."""
    ExactSeating(search.mips).seat_most()


def seating_mips(search: SearchState) -> None:
    """Seat the stranded by small MIPs."""
    search.neighbourhoods.seat_everyone(search.budget.seating_patience)


def value_search(search: SearchState) -> None:
    """Raise the value by ruin and recreate."""
    search.local_search.raise_value(search.share)


def value_mips(search: SearchState) -> None:
    """Raise the value by small MIPs, where the prices show that some is lost."""
    mips = max(len(search.schedule.tasks), 300) * search.budget.mips_per_thousand_doctor_days / 1000
    if search.params.agenda.method == "mip":
        mips *= 20
    search.neighbourhoods.improve(math.ceil(search.share * mips))


def exact_value(search: SearchState) -> None:
    """Solve the agenda exactly, and keep its bound, if the gap is wide and the models small."""
    schedule, bound = search.schedule, search.prices.bound
    if not schedule.stranded() and is_wide(schedule.value(), bound, search.params.solver):
        search.bound = min(solve_for_value(search.mips), bound)


def whole_mip(search: SearchState) -> None:
    """Solve stage two as one MIP."""
    log.info(message("Solving stage two whole"))
    gap = 0 if is_small(search.problem) else search.params.solver.target_gap
    bound = solve_whole_agenda(search.mips, SolverLimits(search.budget.nodes, gap))
    search.bound = None if search.schedule.stranded() else min(bound, search.prices.bound)


def one_box_search(search: SearchState) -> None:
    """Keep more doctors in one box by ruin and recreate."""
    search.local_search.keep_one_box()


def whole_weeks(search: SearchState) -> None:
    """Seat doctors by whole weeks and the rest day by day, and keep that if it is better."""
    schedule = search.schedule

    def standing() -> tuple[float, float, float]:
        return -schedule.blocks_stranded(), round(schedule.value(), 6), -search.changing_box()

    start, before = schedule.checkpoint(), standing()
    if changed := seat_whole_weeks(schedule):
        if schedule.stranded() and search.local_search.seat_stranded():
            search.local_search.keep_one_box(0.5, only=changed)
        if standing() < before:
            schedule.undo(start)


def one_box_mips(search: SearchState) -> None:
    """Keep more doctors in one box by small MIPs."""
    one_box_by_mips(search.mips)


def whole_one_box_mip(search: SearchState) -> None:
    """Keep the most doctors in one box, by one MIP."""
    one_box_in_one_mip(search.mips)


def one_box_trade(search: SearchState) -> None:
    """Give up `agenda.one_box_share` of the value for more in one box, or see what one buys."""
    schedule, share = search.schedule, search.params.agenda.one_box_share
    start, value, doctors = schedule.checkpoint(), schedule.value(), count_in_one_box(schedule)
    keep_one_box(search.mips, share or SHARE_ON_OFFER)
    gained, cost = count_in_one_box(schedule) - doctors, round(value - schedule.value(), 6)
    if not share or gained <= 0:
        schedule.undo(start)
    if gained <= 0:
        gained, cost = 0, 0.0
    search.trade = OneBoxTrade(share or SHARE_ON_OFFER, bool(share), gained, max(cost, 0.0))


def keep_one_box(mips: MipSolver, given_up: float, only: Collection[int] | None = None) -> None:
    """Keep more doctors in one box for at most a share of the value, as `agenda.method` says.

    With `only`, no other task moves, and none is retimed.
    """
    if mips.schedule.problem.params.agenda.method == "mip":
        one_box_by_mips(mips, given_up, only)
    else:
        LocalSearch(mips.schedule).keep_one_box(given_up=given_up, only=only)
