"""Stage one where there are too many corridors for one MIP: a few corridors at a time."""

import logging
import random
from collections import Counter
from collections.abc import Mapping

from minga.corridors.annealing import LayoutAnnealing
from minga.corridors.corridor_data import Corridor, CorridorCounts, count_binaries, exact_ranges
from minga.corridors.faults import corridor_faults, homes_of, keeps_rules
from minga.corridors.greedy import greedy_corridor_counts
from minga.corridors.model import CorridorModel
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import BUDGETS, SolverLimits

log = logging.getLogger(__name__)

MOST_BINARIES = 2000
"""Beyond this many, stage one and its bound are decomposed."""
CORRIDORS_A_MIP = 5


def is_large(corridors: list[Corridor], counts: Mapping[str, int]) -> bool:
    binaries = count_binaries(corridors, exact_ranges(counts))
    return binaries > MOST_BINARIES and len(corridors) > CORRIDORS_A_MIP


def campus_corridor_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> CorridorCounts | None:
    """Exchanges mend a greedy start. Then the exact model refills the corridors around each
    specialty that is still split. None if a rule stays broken."""
    log.info("Laying out %d corridors in parts", len(corridors))
    work, draw = BUDGETS[params.solver.effort], random.Random(params.solver.seed)
    exchange = LayoutAnnealing(valuation, corridors, lambda *_: 0, params.solver.seed)
    corridor_counts = exchange.run(
        greedy_corridor_counts(valuation, corridors, counts), work.exchanges * len(corridors)
    )
    for _ in range(work.layouts * len(corridors) // 8):
        troubles = _troubles(valuation, corridors, corridor_counts)
        if not troubles:
            break
        names = draw.choice(troubles)
        part = [corridor for corridor in corridors if corridor.name in names]
        others = [corridor for corridor in corridors if corridor.name not in names]
        # What is split mostly needs a larger corridor, so the larger ones are likelier to join.
        others.sort(key=lambda corridor: -draw.random() * corridor.size**2)
        part += others[: max(CORRIDORS_A_MIP - len(part), 1)]
        corridor_counts |= _refill(valuation, corridors, part, corridor_counts, params)
    return corridor_counts if keeps_rules(valuation, corridors, corridor_counts) else None


def _troubles(
    valuation: Valuation, corridors: list[Corridor], corridor_counts: CorridorCounts
) -> list[set[str]]:
    """Sets of corridors that break a rule or, if none does, that divide a specialty or a pair."""
    homes = homes_of(corridors, corridor_counts)
    pairs = [(homes[first], homes[second]) for first, second in valuation.rules.must_meet]
    broken = [first | second for first, second in pairs if first.isdisjoint(second)]
    for corridor in corridors:
        if corridor_faults(valuation, corridor, corridor_counts[corridor.name]):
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
    corridor_counts: CorridorCounts,
    params: Params,
) -> CorridorCounts:
    """The best use of these corridors by the specialties now in them, if that is a gain."""
    counts = sum((Counter(corridor_counts[corridor.name]) for corridor in part), Counter[str]())
    outside = homes_of(
        [corridor for corridor in corridors if corridor not in part], corridor_counts
    )
    met = [pair for pair in valuation.rules.must_meet if outside[pair[0]] & outside[pair[1]]]
    model = CorridorModel(valuation, part, exact_ranges(dict(sorted(counts.items()))), met=met)
    outcome = model.maximise(model.value(), params.solver.name, SolverLimits(200))
    if outcome.value is None:
        return {}
    refilled = model.corridor_counts()
    if not keeps_rules(valuation, corridors, corridor_counts):
        return refilled
    present = sum(valuation.corridor_value(corridor_counts[corridor.name]) for corridor in part)
    sound = keeps_rules(valuation, corridors, corridor_counts | refilled)
    return refilled if sound and outcome.value >= present - 1e-6 else {}
