"""Stage one where there are too many corridors for one MIP: a few corridors at a time."""

import logging
import random
from collections import Counter
from collections.abc import Mapping

from minga.corridors.exchange import Exchange
from minga.corridors.faults import corridor_faults, homes_of, keeps_rules
from minga.corridors.greedy import greedy_filling
from minga.corridors.model import CorridorModel
from minga.corridors.site import Corridor, Filling, count_binaries, exact_ranges
from minga.effort import WORK
from minga.params import Params
from minga.solvers.engine import Limits
from minga.valuation import Valuation

log = logging.getLogger(__name__)

MOST_BINARIES = 2000
"""Beyond this many, stage one and its bound are decomposed."""
CORRIDORS_A_MIP = 5


def is_large(corridors: list[Corridor], counts: Mapping[str, int]) -> bool:
    binaries = count_binaries(corridors, exact_ranges(counts))
    return binaries > MOST_BINARIES and len(corridors) > CORRIDORS_A_MIP


def campus_filling(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> Filling | None:
    """Exchanges mend a greedy start. Then the exact model refills the corridors around each
    specialty that is still split. None if a rule stays broken."""
    log.info("Laying out %d corridors in parts", len(corridors))
    work, draw = WORK[params.solver.effort], random.Random(params.solver.seed)
    exchange = Exchange(valuation, corridors, lambda _: 0, params.solver.seed)
    filling = exchange.run(
        greedy_filling(valuation, corridors, counts), work.exchanges * len(corridors)
    )
    for _ in range(work.layouts * len(corridors) // 8):
        troubles = _troubles(valuation, corridors, filling)
        if not troubles:
            break
        names = draw.choice(troubles)
        part = [corridor for corridor in corridors if corridor.name in names]
        others = [corridor for corridor in corridors if corridor.name not in names]
        # What is split mostly needs a larger corridor, so the larger ones are likelier to join.
        others.sort(key=lambda corridor: -draw.random() * corridor.size**2)
        part += others[: max(CORRIDORS_A_MIP - len(part), 1)]
        filling |= _refill(valuation, corridors, part, filling, params)
    return filling if keeps_rules(valuation, corridors, filling) else None


def _troubles(valuation: Valuation, corridors: list[Corridor], filling: Filling) -> list[set[str]]:
    """Sets of corridors that break a rule or, if none does, that divide a specialty or a pair."""
    homes = homes_of(corridors, filling)
    pairs = [(homes[first], homes[second]) for first, second in valuation.together]
    broken = [first | second for first, second in pairs if first.isdisjoint(second)]
    for corridor in corridors:
        if corridor_faults(valuation, corridor, filling[corridor.name]):
            wanted = [
                *corridor.required,
                *(name for names, _ in corridor.reserved for name in names),
            ]
            broken.append(
                {corridor.name}.union(*(homes[name] for name in wanted[:CORRIDORS_A_MIP]))
            )
    return broken or [homes[name] for name in valuation.specialties if len(homes[name]) > 1]


def _refill(
    valuation: Valuation,
    corridors: list[Corridor],
    part: list[Corridor],
    filling: Filling,
    params: Params,
) -> Filling:
    """The best use of these corridors by the specialties now in them, if that is a gain."""
    counts = sum((Counter(filling[corridor.name]) for corridor in part), Counter[str]())
    outside = homes_of([corridor for corridor in corridors if corridor not in part], filling)
    met = [pair for pair in valuation.together if outside[pair[0]] & outside[pair[1]]]
    model = CorridorModel(valuation, part, exact_ranges(dict(sorted(counts.items()))), met=met)
    outcome = model.maximise(model.value(), params.solver.name, Limits(200))
    if outcome.value is None:
        return {}
    refilled = model.filling()
    if not keeps_rules(valuation, corridors, filling):
        return refilled
    present = sum(valuation.corridor_value(filling[corridor.name]) for corridor in part)
    sound = keeps_rules(valuation, corridors, filling | refilled)
    return refilled if sound and outcome.value >= present - 1e-6 else {}
