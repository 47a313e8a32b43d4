"""Chooses among stage one's ties and near-ties by the agendas that they allow."""

import logging
from collections.abc import Mapping

from minga.domain import Preassignment
from minga.params import Params
from minga.planning.agenda import find_prices
from minga.planning.corridors.annealing import LayoutAnnealing
from minga.planning.corridors.assign_boxes import assign_boxes
from minga.planning.corridors.campus import is_large
from minga.planning.corridors.corridor_data import Corridor, CorridorCounts
from minga.planning.corridors.crowding import estimate_losses, varied
from minga.rules import Valuation
from minga.schedule import layout_problem
from minga.solvers import BUDGETS, out_of_time, worker_threads
from minga.translation import message

log = logging.getLogger(__name__)

HEAT = 4
"""The annealing's first temperature, in corridor bonuses."""


def ranked_variants(
    valuation: Valuation,
    corridors: list[Corridor],
    counts: Mapping[str, int],
    corridor_counts: CorridorCounts,
    params: Params,
) -> tuple[Preassignment, ...]:
    """Vary a layout to reduce its estimated crowding, and return the best variants first.

    They are ranked by their relaxed agendas.
    """
    budget, seed = BUDGETS[params.solver.effort], params.solver.seed
    estimate = estimate_losses(valuation, corridors, counts, params.rules.setup_blocks)
    annealing = LayoutAnnealing(valuation, corridors)
    temperature = HEAT * valuation.values.own_corridor

    def vary(turn: int) -> CorridorCounts:
        weighed = varied(estimate, turn)
        return annealing.run(corridor_counts, budget.exchanges, temperature, (seed, turn), weighed)

    # On a campus the estimate's errors average out, and comparing whole variants gains nothing.
    if large := is_large(corridors, counts):
        variants = [
            annealing.run_in_halves(corridor_counts, budget.exchanges, temperature, seed, estimate)
        ]
    else:
        with worker_threads(2) as cores:
            variants = list(cores.map(vary, range(budget.variants)))
    layouts: list[Preassignment] = []
    for place, variant in enumerate(variants := [*variants, corridor_counts]):
        if variant not in variants[:place]:
            layouts.append(assign_boxes(valuation, corridors, variant))
    if large or len(layouts) == 1 or out_of_time():
        return tuple(layouts)
    return rank_by_bound(valuation, layouts, params)[:2]


def rank_by_bound(
    valuation: Valuation, layouts: list[Preassignment], params: Params
) -> tuple[Preassignment, ...]:
    """Sort layouts by their own value plus the bound on their agendas, the best first."""
    budget = BUDGETS[params.solver.effort]

    def value_bound(layout: Preassignment) -> float:
        problem = layout_problem(valuation.hospital, layout, params)
        agenda = find_prices(problem, 0, budget.guiding_steps // 2).best.bound
        return valuation.preassignment_value(layout) + agenda

    log.info(message("Comparing {n} layouts by the agendas that they allow", n=len(layouts)))
    with worker_threads(2) as cores:
        bounds = list(cores.map(value_bound, layouts))
    return tuple(layouts[place] for place in sorted(range(len(layouts)), key=lambda p: -bounds[p]))
