"""Ways to prove that a case has no plan, the cheapest first. False only means "not proved"."""

from minga.planning.agenda import (
    ExactSeating,
    MipSolver,
    greedy_start,
    impossibility_prices,
    proves_impossible,
)
from minga.planning.corridors import any_plan, certain_crowds, no_layout_has_room
from minga.questions.no_plan.counting import shortages
from minga.questions.no_plan.trials import ownerless, rules_of, valuation_of
from minga.rules import Case, DayKey
from minga.solvers import BUDGETS


def by_counting(case: Case) -> bool:
    """Prove that the rules on owners contradict each other, or doctors outnumber their boxes."""
    setup = case.params.rules.setup_blocks
    return bool(rules_of(case).contradictions()) or any(shortages(ownerless(case), setup))


def by_ownership(case: Case) -> bool:
    """Prove that stage one has no solution, whatever the counts."""
    return no_layout_has_room(valuation_of(case), [], case.params)


def by_crowds(case: Case) -> bool:
    """Prove that no layout has room for the doctors who surely hold a box at the peaks."""
    crowds = certain_crowds(valuation_of(case), case.params.rules.setup_blocks)
    return no_layout_has_room(valuation_of(case), crowds, case.params)


def by_prices(case: Case) -> bool:
    """Prove that the boxes suffice in no layout, even with procedures at the best times."""
    return proves_impossible(ownerless(case), BUDGETS["quick"].guiding_steps)


def blamed_by_prices(case: Case) -> list[DayKey]:
    """List the days of the doctors who cannot avoid paying the prices of `by_prices`."""
    problem = ownerless(case)
    net = impossibility_prices(problem, BUDGETS["quick"].guiding_steps).best_week
    paying = {
        case.hospital.doctors[d.doctor].name for d in problem.doctor_days if net[d.period] < 0
    }
    return [key for key in case.doctor_days() if key[0] in paying]


def by_seating(case: Case) -> bool:
    """Prove that some day cannot be seated in any layout, by solving it exactly."""
    exact = ExactSeating(MipSolver(greedy_start(ownerless(case))))
    return not exact.seat_everyone() and exact.impossible


def by_whole_model(case: Case) -> bool:
    """Prove that the whole model has no solution, where it is small enough to solve."""
    searched = any_plan(case.hospital, {}, case.params)
    return searched is not None and searched[1].infeasible
