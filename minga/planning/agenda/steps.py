"""The steps of the search for an agenda. Their names are those of `steps` in summary.json.

Each tells whether it had anything to do.
"""

import logging
from collections.abc import Callable, Collection

from minga.domain import OneBoxTrade
from minga.planning.agenda.exact.closing import is_wide, solve_for_value
from minga.planning.agenda.exact.stranded import ExactSeating
from minga.planning.agenda.local_search.search import LocalSearch
from minga.planning.agenda.mip.one_box import one_box_by_mips, one_box_in_one_mip
from minga.planning.agenda.mip.solver import MipSolver
from minga.planning.agenda.mip.whole import is_small, solve_whole_agenda
from minga.planning.agenda.one_box.weeks import count_in_one_box
from minga.planning.agenda.one_box.whole_weeks import seat_whole_weeks
from minga.planning.agenda.packing.week import pack
from minga.planning.agenda.relaxation.pricing import proves_impossible
from minga.planning.agenda.reseating import TOLERANCE
from minga.planning.agenda.state import SearchState
from minga.solvers import SolverLimits, worker_threads
from minga.translation import message

log = logging.getLogger(__name__)

SearchFunction = Callable[[SearchState], bool]

OTHER_RUNS = 8
"""Runs of ruin and recreate fall short in different places, so merging several gains much."""
MIPS_ALONE = 12
"""With no compiled search before them, the MIPs for value are so many times more."""
SHARE_ON_OFFER = 0.005
"""Where no value may be given up, the report says what this share of it would buy."""


def seating_search(search: SearchState) -> bool:
    """Seat the stranded by ruin and recreate."""
    search.local_search.seat_stranded(search.schedule)
    return True


def packing(search: SearchState) -> bool:
    """Pack the whole week afresh, with no regard for value."""
    pack(search.schedule)
    return True


def proof_by_prices(search: SearchState) -> bool:
    """Try to prove by the relaxation that no agenda exists."""
    search.impossible = proves_impossible(search.problem, search.budget.guiding_steps)
    return True


def exact_seating(search: SearchState) -> bool:
    """Solve the days of the stranded exactly."""
    exact = ExactSeating(search.mips)
    exact.seat_everyone()
    search.impossible = exact.impossible
    return True


def exact_partial_seating(search: SearchState) -> bool:
    """Leave as few blocks stranded on each day as the exact models can."""
    ExactSeating(search.mips).seat_most()
    return True


def seating_mips(search: SearchState) -> bool:
    """Seat the stranded by small MIPs."""
    search.neighbourhoods.seat_everyone(search.budget.seating_patience)
    return True


def value_search(search: SearchState) -> bool:
    """Raise the value by ruin and recreate. The second core makes other runs, to merge later."""
    search.other_runs = [search.schedule.copy() for _ in range(OTHER_RUNS)]
    others = zip(search.local_search.spawn(OTHER_RUNS), search.other_runs, strict=True)
    with worker_threads(1) as second_core:
        runs = [
            second_core.submit(s.raise_value, run, search.share / OTHER_RUNS) for s, run in others
        ]
        search.local_search.raise_value(search.schedule, search.share)
    for run in runs:
        run.result()
    return True


def value_mips(search: SearchState) -> bool:
    """Raise the value by small MIPs, where the prices show that some is lost."""
    mips = search.count_mips(MIPS_ALONE * search.share)
    search.neighbourhoods.improve(mips, search.params.solver.target_gap)
    return True


def merging_mips(search: SearchState) -> bool:
    """Raise the value by small MIPs: first from the other runs' seats, and then by the prices.

    Meanwhile the second core goes on with the search for one box all week. The MIPs scatter some
    doctors' weeks, so ruin and recreate then puts as many in one box again.
    """
    schedule = search.schedule
    if not schedule.stranded() and schedule.value() >= search.prices.bound - TOLERANCE:
        return False
    before, settled = schedule.copy(), schedule.copy()
    with worker_threads(1) as second_core:
        settling = second_core.submit(search.local_search.spawn(1)[0].keep_one_box, settled)
        search.neighbourhoods.merge(search.other_runs, search.count_mips(0.5))
        target_gap = search.params.solver.target_gap / 2  # Gathering the weeks costs some value.
        search.neighbourhoods.improve(search.count_mips(1), target_gap, search.other_runs)
    settling.result()
    if count_in_one_box(settled) >= count_in_one_box(before):
        before = settled
    if schedule.blocks_stranded() < before.blocks_stranded():
        search.local_search.keep_one_box(schedule)
    elif schedule.value() > before.value() + TOLERANCE:
        search.local_search.regain_one_box(schedule, before)
    else:
        schedule.take_options(before)
    return True


def exact_value(search: SearchState) -> bool:
    """Solve the agenda exactly, and keep its bound, if the gap is wide and the models small."""
    schedule, value = search.schedule, search.schedule.value()
    if schedule.stranded() or not is_wide(value, search.prices.bound, search.params.solver):
        return False
    search.bound = min(solve_for_value(search.mips), search.prices.bound)
    if schedule.value() > value and search.params.agenda.method != "mip":
        search.local_search.keep_one_box(schedule)
    return True


def whole_mip(search: SearchState) -> bool:
    """Solve stage two as one MIP, unless that is done."""
    if search.bound is not None:
        return False
    log.info(message("Solving stage two whole"))
    gap = 0 if is_small(search.problem) else search.params.solver.target_gap
    bound = solve_whole_agenda(search.mips, SolverLimits(search.budget.nodes, gap))
    search.bound = None if search.schedule.stranded() else min(bound, search.prices.bound)
    return True


def one_box_search(search: SearchState) -> bool:
    """Keep more doctors in one box by ruin and recreate. The second core finds the prices."""
    if not search.changing_box():
        return False
    log.info(message("Keeping doctors in one box"))
    with worker_threads(1) as second_core:
        prices = second_core.submit(lambda: search.prices)
        LocalSearch(search.problem).keep_one_box(copy := search.schedule.copy())
    prices.result()
    search.schedule.take_options(copy)
    return True


def whole_weeks(search: SearchState) -> bool:
    """Seat doctors by whole weeks and the rest day by day, and keep that if it is better."""
    schedule = search.schedule
    if not search.changing_box():
        return False

    def standing() -> tuple[float, float, float]:
        return -schedule.blocks_stranded(), round(schedule.value(), 6), -search.changing_box()

    start, before = schedule.checkpoint(), standing()
    if changed := seat_whole_weeks(schedule):
        if schedule.stranded() and search.local_search.seat_stranded(schedule):
            search.local_search.keep_one_box(schedule, 0.5, only=changed)
        if standing() < before:
            schedule.undo(start)
    return True


def one_box_mips(search: SearchState) -> bool:
    """Keep more doctors in one box by small MIPs."""
    if not search.changing_box():
        return False
    log.info(message("Keeping doctors in one box"))
    one_box_by_mips(search.mips)
    return True


def whole_one_box_mip(search: SearchState) -> bool:
    """Keep the most doctors in one box, by one MIP."""
    if not search.changing_box():
        return False
    one_box_in_one_mip(search.mips)
    return True


def one_box_trade(search: SearchState) -> bool:
    """Give up `agenda.one_box_share` of the value for more in one box.

    With no such share it only finds what one would buy, which is no step of the plan's.
    """
    schedule, share = search.schedule, search.params.agenda.one_box_share
    if not search.changing_box() or (not share and search.params.agenda.method == "mip"):
        return False
    start, value, doctors = schedule.checkpoint(), schedule.value(), count_in_one_box(schedule)
    keep_one_box(search.mips, share or SHARE_ON_OFFER)
    gained, cost = count_in_one_box(schedule) - doctors, round(value - schedule.value(), 6)
    if not share or gained <= 0:
        schedule.undo(start)
    if gained <= 0:
        gained, cost = 0, 0.0
    search.trade = OneBoxTrade(share or SHARE_ON_OFFER, bool(share), gained, max(cost, 0.0))
    return bool(share)


def keep_one_box(mips: MipSolver, given_up: float, only: Collection[int] | None = None) -> None:
    """Keep more doctors in one box for at most a share of the value, as `agenda.method` says.

    With `only`, no other task moves, and none is retimed.
    """
    schedule = mips.schedule
    if schedule.problem.params.agenda.method == "mip":
        one_box_by_mips(mips, given_up, only)
    else:
        LocalSearch(schedule.problem).keep_one_box(schedule, given_up=given_up, only=only)
