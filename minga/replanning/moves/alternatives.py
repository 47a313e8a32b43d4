"""Measures what a plan's changes of owner buy, and what further moves would.

Each figure is that of a plan which keeps every rule. It is found by the quick searches alone, so a
better one may exist.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from minga.domain import Alternative, AlternativeKind, Baseline, Draft, Hospital, MoveRecord
from minga.params import Params
from minga.replanning.moves.owners import OwnerSearch
from minga.replanning.moves.priced_plan import TIE, PricedPlan
from minga.schedule import FORBIDDEN, Owners

MOST_EXCHANGES = 8
"""So many exchanges of owners are tried out with no price on moves."""


def describe(plan: PricedPlan, kind: AlternativeKind) -> Alternative:
    """Measure a plan as it stands."""
    agenda, days = plan.schedule.value(), plan.problem.doctor_days
    moved = (d for d, old in plan.old_seats.old_boxes.items() if old != [plan.schedule.box(d)])
    return Alternative(
        kind,
        plan.boxes_changed(),
        len({(days[d].doctor, days[d].day) for d in moved}),
        plan.hours_at_home(),
        round(agenda, 6),
        round(agenda + plan.valuation.preassignment_value(plan.layout), 6),
    )


def record_moves(
    hospital: Hospital,
    counts: Mapping[str, int],
    draft: Draft,
    baseline: Baseline,
    params: Params,
    steps: Iterable[Alternative] = (),
) -> Draft:
    """Add its `moves` to a valid draft. `steps` are the plans that led to it."""
    plan = PricedPlan(hospital, draft.preassignment, draft.agenda, baseline, params)
    chosen = describe(plan, "plan")
    points = [*(step for step in steps if step.boxes < chosen.boxes), chosen]
    bought = {box: _hours_bought(plan, box) for box in baseline.changed_boxes(plan.layout)}
    start = plan.schedule.checkpoint()
    _move_freely(plan)
    free = describe(plan, "free")
    price = max(free.total - chosen.total, 0)
    plan.schedule.undo(start)
    plan.day_cost, earlier = params.moves.day_cost + TIE, len(points)
    plan.improve_seats()
    OwnerSearch(plan, None, lambda: points.append(describe(plan, "further"))).transfer(counts)
    if len(points) > earlier:
        _move_freely(plan)
        free = describe(plan, "free")
    return replace(draft, moves=MoveRecord((*points, free), bought, round(price, 6)))


def _move_freely(plan: PricedPlan) -> None:
    """Improve the plan for its box counts, with no price on any move."""
    plan.day_cost = plan.box_cost = TIE
    plan.improve_seats()
    OwnerSearch(plan, None, lambda: None).exchange(MOST_EXCHANGES)
    plan.improve_seats()


def _hours_bought(plan: PricedPlan, box: str) -> float | None:
    """Give a box back to its old owner on trial, and measure the hours at home that are lost.

    Two boxes whose owners changed places go back together, and share the hours. None if the rules
    allow no going back.
    """
    old = {
        name: plan.baseline.preassignment.owners[name][0]
        for name in plan.baseline.changed_boxes(plan.layout)
    }
    if old[box] not in plan.valuation.specialties:
        return None
    opposite = old[box], plan.owners[box][0]
    partners = [name for name in old if (plan.owners[name][0], old[name]) == opposite]
    hours = plan.hours_at_home()
    for boxes in [[box, partners[0]], [box]] if partners else [[box]]:
        back: Owners = {
            name: tuple(dict.fromkeys((old[name], *plan.owners[name][1:]))) for name in boxes
        }
        start = plan.schedule.checkpoint()
        allowed = plan.change_owners(back) > FORBIDDEN
        lost = hours - plan.hours_at_home()
        plan.schedule.undo(start)
        if allowed:
            return round(lost / len(boxes), 6)
    return None
