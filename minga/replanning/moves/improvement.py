"""Improves the plan nearest to a baseline by the moves that pay."""

import logging
from collections.abc import Mapping
from dataclasses import replace

from minga.domain import Alternative, Baseline, Draft, Hospital
from minga.params import Params
from minga.planning.agenda import AgendaSolver
from minga.replanning.moves.alternatives import describe, record_moves
from minga.replanning.moves.exact import best_plan
from minga.replanning.moves.owners import OwnerSearch
from minga.replanning.moves.priced_plan import PricedPlan
from minga.replanning.moves.seat_mips import improve_by_mips
from minga.replanning.moves.seats import improve_seats
from minga.replanning.repair import BaselineSeats, keep_one_box
from minga.schedule import Schedule, layout_problem
from minga.translation import message

log = logging.getLogger(__name__)


def improve(
    hospital: Hospital, counts: Mapping[str, int], start: Draft, baseline: Baseline, params: Params
) -> Draft:
    """Make the moves that pay, from a valid plan. Box counts change only towards `counts`."""
    log.info(message("Looking for the moves that pay"))
    plan = PricedPlan(hospital, start.preassignment, start.agenda, baseline, params)
    improve_seats(plan)
    steps, mips = [describe(plan, "fewest")], 0
    if best := best_plan(plan, counts):
        layout, seats = best
    else:
        mips = _search(plan, counts, steps)
        layout, seats = plan.layout, plan.schedule.seats()
    problem = layout_problem(hospital, layout, params)
    old_seats = BaselineSeats(problem, baseline)
    if old_seats.old_boxes or best:
        schedule = Schedule(problem)
        schedule.adopt(seats)
        keep_one_box(schedule, old_seats, params)
        draft = replace(start, preassignment=layout, agenda=schedule.seats(), mips=mips)
    else:  # Only the owners are known, so no seat has a price.
        solver = AgendaSolver(problem, params, seats)
        solver.raise_value()
        draft = solver.finish(layout, start.notes)
    draft = replace(draft, mips=start.mips + draft.mips)
    return record_moves(hospital, counts, draft, baseline, params, steps)


def _search(plan: PricedPlan, counts: Mapping[str, int], steps: list[Alternative]) -> int:
    """Change owners and seats until nothing pays, noting each step. Counts the MIPs."""

    def settle() -> None:
        steps.append(describe(plan, "step"))

    search = OwnerSearch(plan, plan.params.moves.most_boxes, settle)
    search.transfer(counts)
    search.exchange(most=len(plan.hospital.boxes))
    search.transfer(counts)
    search.share()
    improve_seats(plan)
    mips = improve_by_mips(plan) if plan.old_seats.old_boxes else 0
    improve_seats(plan)
    return mips
