"""Ways to prove that a case has no plan, the cheapest first. False only means "not proved"."""

from minga.agenda import impossibility_prices, proves_impossible
from minga.corridors import any_plan, no_layout_has_room, sure_crowds
from minga.no_plan.counting import shortages
from minga.no_plan.trials import ownerless, rules_of, valuation_of
from minga.rules import Case, DayKey
from minga.solvers import BUDGETS


def by_counting(case: Case) -> bool:
    """The rules on owners contradict each other, or doctors outnumber their boxes."""
    setup = case.params.rules.setup_blocks
    return bool(rules_of(case).contradictions()) or any(shortages(ownerless(case), setup))


def by_ownership(case: Case) -> bool:
    """Stage one has no solution, whatever the counts."""
    return no_layout_has_room(valuation_of(case), [], case.params)


def by_crowds(case: Case) -> bool:
    """No layout has room for the doctors who surely hold a box at the busiest moments."""
    crowds = sure_crowds(valuation_of(case), case.params.rules.setup_blocks)
    return no_layout_has_room(valuation_of(case), crowds, case.params)


def by_prices(case: Case) -> bool:
    """Even with procedures at the best times, the boxes do not suffice in any layout."""
    return proves_impossible(ownerless(case), BUDGETS["quick"].guiding_steps)


def blamed_by_prices(case: Case) -> list[DayKey]:
    """The days of the doctors who cannot avoid paying the prices of that proof."""
    prices = impossibility_prices(ownerless(case), BUDGETS["quick"].guiding_steps)
    paying = {
        d.name for d, net in zip(case.hospital.doctors, prices.best_week, strict=True) if net < 0
    }
    return [shift for shift in case.doctor_days() if shift[0] in paying]


def by_whole_model(case: Case) -> bool:
    searched = any_plan(case.hospital, {}, case.params)
    return searched is not None and searched[1].infeasible
