"""Chooses among stage one's ties and near-ties with the agenda in view."""

import logging
from collections.abc import Mapping
from functools import partial

from minga.corridors.campus import is_large
from minga.corridors.crowding import Crowding
from minga.corridors.deal import deal
from minga.corridors.exchange import Exchange
from minga.corridors.site import Corridor, Filling
from minga.effort import WORK
from minga.params import Params
from minga.results import Preassignment
from minga.seating.pricing import find_prices
from minga.seating.problem import layout_problem
from minga.valuation import Valuation

log = logging.getLogger(__name__)

CAUTIONS = (0.5, 1.0, 2.0)


def promising_layouts(
    valuation: Valuation,
    corridors: list[Corridor],
    counts: Mapping[str, int],
    filling: Filling,
    params: Params,
) -> tuple[Preassignment, ...]:
    """Vary a filling by an estimate of crowding, and rank the variants by their relaxed agendas."""
    work = WORK[params.solver.effort]
    crowding = Crowding(valuation, counts, params.rules.setup_blocks)
    # On a campus the estimate's errors average out, and comparing whole variants gains nothing.
    large = is_large(corridors, counts)
    variants = []
    for turn in range(1 if large else work.variants):
        cost = partial(crowding.cost, caution=CAUTIONS[turn % len(CAUTIONS)])
        exchange = Exchange(valuation, corridors, cost, params.solver.seed + turn)
        variants.append(exchange.run(filling, work.exchanges * len(corridors)))
    layouts: list[Preassignment] = []
    for variant in [*variants, filling]:
        if (layout := deal(valuation, corridors, variant)) not in layouts:
            layouts.append(layout)
    if large or len(layouts) == 1:
        return tuple(layouts)
    return by_promise(valuation, layouts, params)[:2]


def by_promise(
    valuation: Valuation, layouts: list[Preassignment], params: Params
) -> tuple[Preassignment, ...]:
    """The layouts by their value with their relaxed agendas, the best first."""
    work = WORK[params.solver.effort]

    def promise(layout: Preassignment) -> float:
        problem = layout_problem(valuation.hospital, layout, params)
        agenda = find_prices(problem, 0, work.guiding_steps // 2).best.bound
        return valuation.preassignment_value(layout) + agenda

    log.info("Comparing %d layouts by the agendas that they allow", len(layouts))
    return tuple(sorted(layouts, key=promise, reverse=True))
