"""The order in which an agenda is searched. steps.py says what each step does.

Each step is here because it earns its place in `python -m benchmarks steps`.
"""

from typing import NamedTuple

from minga.planning.agenda import steps
from minga.planning.agenda.mip.whole import is_small
from minga.planning.agenda.steps import SearchFunction
from minga.schedule import AgendaProblem


class Order(NamedTuple):
    """The steps that follow the greedy start."""

    seating: tuple[SearchFunction, ...]
    """These run until everyone has a box, or it is proven that no agenda exists."""
    partial: tuple[SearchFunction, ...]
    """Where that fails and a partial plan will do, these seat as many as they can."""
    value: tuple[SearchFunction, ...]
    """Where shared boxes have vacancies, these take turns with the choice of further owners."""
    finishing: tuple[SearchFunction, ...]
    """None of these lowers the value, but for a trade that `agenda.one_box_share` asks for."""


DEFAULT = Order(
    seating=(steps.seating_search, steps.packing, steps.proof_by_prices, steps.exact_seating),
    partial=(steps.seating_search, steps.packing, steps.exact_partial_seating, steps.seating_mips),
    value=(steps.value_search,),
    finishing=(
        steps.one_box_search,
        steps.merging_mips,
        steps.exact_value,
        steps.whole_weeks,
        steps.one_box_trade,
    ),
)

MIPS_ALONE = Order(
    seating=(steps.proof_by_prices, steps.seating_mips, steps.exact_seating),
    partial=(steps.seating_mips, steps.exact_partial_seating),
    value=(steps.value_mips,),
    finishing=(steps.exact_value, steps.one_box_mips, steps.one_box_trade),
)
"""`agenda.method: mip`, the thesis's way."""

WHOLE = DEFAULT._replace(
    finishing=(steps.whole_mip, steps.one_box_search, steps.whole_weeks, steps.one_box_trade)
)
"""`agenda.method: whole`."""

SMALL = MIPS_ALONE._replace(
    value=(steps.whole_mip,),
    finishing=(steps.whole_mip, steps.whole_one_box_mip, steps.one_box_trade),
)
"""For a week that fits the free CPLEX as one model, whatever the method."""


def order_for(problem: AgendaProblem) -> Order:
    """Choose the order for a problem's size and `agenda.method`."""
    if is_small(problem):
        return SMALL
    return {"decomposed": DEFAULT, "mip": MIPS_ALONE, "whole": WHOLE}[problem.params.agenda.method]
