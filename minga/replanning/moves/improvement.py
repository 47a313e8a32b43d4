"""Improves the plan nearest to a baseline by the moves that pay."""

import logging
from collections.abc import Mapping
from dataclasses import replace

from minga.domain import Alternative, Baseline, Draft, Hospital
from minga.params import Params
from minga.planning.agenda import AgendaSolver, MipSolver, add_further_owners, step_taken
from minga.replanning.moves.alternatives import describe, record_moves
from minga.replanning.moves.exact import best_plan
from minga.replanning.moves.owners import OwnerSearch
from minga.replanning.moves.priced_plan import BOXES_A_MIP, PricedPlan
from minga.replanning.repair import BaselineSeats, one_box_for_those_who_move
from minga.schedule import Schedule, layout_problem, list_seats, take_seats
from minga.solvers import BUDGETS, out_of_time
from minga.translation import message

log = logging.getLogger(__name__)


def improve(
    hospital: Hospital, counts: Mapping[str, int], start: Draft, baseline: Baseline, params: Params
) -> Draft:
    """Make the moves that pay, from a valid plan. Box counts change only towards `counts`."""
    log.info(message("Looking for the moves that pay"))
    plan = PricedPlan(hospital, start.preassignment, start.agenda, baseline, params)
    plan.improve_seats()
    alternatives = [describe(plan, "fewest")]
    if best := best_plan(plan, counts):
        layout, seats = best
    else:
        _search(plan, counts, alternatives)
        layout, seats = plan.layout, list_seats(plan.schedule)

    schedule = Schedule(layout_problem(hospital, layout, params))
    take_seats(schedule, seats)
    steps = [*start.steps, step_taken("moves_that_pay", schedule, plan.mips.engines)]
    old_seats = BaselineSeats(schedule.problem, baseline)
    if old_seats.old_boxes or best:
        steps.append(one_box_for_those_who_move(MipSolver(schedule), old_seats))
        draft = replace(start, preassignment=layout, agenda=list_seats(schedule))
    else:  # Only the owners are known, so no seat has a price.
        draft = AgendaSolver(schedule.problem, seats).finish(start.notes)
        steps += draft.steps[1:]
    draft = replace(draft, mips=sum(step.mips for step in steps), steps=tuple(steps))
    return record_moves(hospital, counts, draft, baseline, params, alternatives)


def _search(plan: PricedPlan, counts: Mapping[str, int], alternatives: list[Alternative]) -> None:
    """Change owners and seats until nothing pays, noting the plan after each change of owners."""

    def note() -> None:
        alternatives.append(describe(plan, "step"))

    search = OwnerSearch(plan, plan.params.moves.most_boxes, note)
    search.transfer(counts)
    search.exchange(most=len(plan.hospital.boxes))
    search.transfer(counts)
    add_further_owners(plan)
    plan.improve_seats()
    if plan.old_seats.old_boxes and not plan.by_mips.solve_whole():
        _improve_by_mips(plan)
    plan.improve_seats()


def _improve_by_mips(plan: PricedPlan) -> None:
    """Seat again those who could gain most."""
    schedule, budget = plan.schedule, BUDGETS[plan.params.solver.effort]

    def shortfall(task: int) -> float:
        return float(plan.worths(task).max()) - plan.joint_worth(task)

    seated = [task for task in schedule.tasks if schedule[task].resources]
    most = max(len(schedule.tasks), 100) * budget.move_mips_per_hundred_doctor_days // 100
    for task in sorted(seated, key=shortfall, reverse=True)[:most]:
        if out_of_time():
            return
        if boxes := plan.better_boxes(task)[: 2 * BOXES_A_MIP]:
            boxes.sort(key=lambda box: len(plan.in_the_way(task, box)))
            plan.by_mips.reseat([task], [*boxes[:BOXES_A_MIP], schedule.box(task)])
