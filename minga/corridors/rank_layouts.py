"""Chooses among stage one's ties and near-ties with the agenda in view."""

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

log = logging.getLogger(__name__)

CAUTIONS = (0.5, 1.0, 2.0)


def promising_layouts(
    valuation: Valuation,
    corridors: list[Corridor],
    counts: Mapping[str, int],
    corridor_counts: CorridorCounts,
    params: Params,
) -> tuple[Preassignment, ...]:
    """Vary a filling by an estimate of crowding, and rank the variants by their relaxed agendas."""
    work = BUDGETS[params.solver.effort]
    crowding = CrowdingCost(valuation, counts, params.rules.setup_blocks)
    suitability = Suitability(valuation, counts)

    def cost(corridor: Corridor, owned: Mapping[str, int], caution: float) -> float:
        return crowding.cost(owned, caution) + suitability.cost(corridor, owned)

    # On a campus the estimate's errors average out, and comparing whole variants gains nothing.
    large = is_large(corridors, counts)
    variants = []
    for turn in range(1 if large else work.variants):
        estimate = partial(cost, caution=CAUTIONS[turn % len(CAUTIONS)])
        exchange = LayoutAnnealing(valuation, corridors, estimate, params.solver.seed + turn)
        variants.append(exchange.run(corridor_counts, work.exchanges * len(corridors)))
    layouts: list[Preassignment] = []
    for variant in [*variants, corridor_counts]:
        if (layout := assign_boxes(valuation, corridors, variant)) not in layouts:
            layouts.append(layout)
    if large or len(layouts) == 1:
        return tuple(layouts)
    return by_promise(valuation, layouts, params)[:2]


def by_promise(
    valuation: Valuation, layouts: list[Preassignment], params: Params
) -> tuple[Preassignment, ...]:
    """The layouts by their value with their relaxed agendas, the best first."""
    work = BUDGETS[params.solver.effort]

    def promise(layout: Preassignment) -> float:
        problem = layout_problem(valuation.hospital, layout, params)
        agenda = find_prices(problem, 0, work.guiding_steps // 2).best.bound
        return valuation.preassignment_value(layout) + agenda

    log.info("Comparing %d layouts by the agendas that they allow", len(layouts))
    return tuple(sorted(layouts, key=promise, reverse=True))
