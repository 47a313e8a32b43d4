"""Chooses among stage one's ties and near-ties by the agendas that they allow."""

import logging
from collections.abc import Mapping
from functools import partial

from minga.agenda import find_prices, layout_problem
from minga.corridors.annealing import LayoutAnnealing
from minga.corridors.assign_boxes import assign_boxes
from minga.corridors.campus import is_large
from minga.corridors.corridor_data import Corridor, CorridorCounts
from minga.corridors.crowding import CrowdingCost
from minga.corridors.suitability import Suitability
from minga.domain import Preassignment
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import BUDGETS
from minga.translation import message

log = logging.getLogger(__name__)

CAUTIONS = (0.5, 1.0, 2.0)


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
    budget = BUDGETS[params.solver.effort]
    crowding = CrowdingCost(valuation, counts, params.rules.setup_blocks)
    suitability = Suitability(valuation, counts)

    def cost(corridor: Corridor, owned: Mapping[str, int], caution: float) -> float:
        return crowding.cost(owned, caution) + suitability.cost(corridor, owned)

    # On a campus the estimate's errors average out, and comparing whole variants gains nothing.
    large = is_large(corridors, counts)
    variants = []
    for turn in range(1 if large else budget.variants):
        estimate = partial(cost, caution=CAUTIONS[turn % len(CAUTIONS)])
        annealing = LayoutAnnealing(valuation, corridors, estimate, params.solver.seed + turn)
        variants.append(annealing.run(corridor_counts, budget.exchanges * len(corridors)))
    layouts: list[Preassignment] = []
    for variant in [*variants, corridor_counts]:
        if (layout := assign_boxes(valuation, corridors, variant)) not in layouts:
            layouts.append(layout)
    if large or len(layouts) == 1:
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
    return tuple(sorted(layouts, key=value_bound, reverse=True))
