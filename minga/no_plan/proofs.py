"""Ways to prove that a case has no plan, the cheapest first. False only means "not proved"."""

from minga.agenda import impossibility_prices, proves_impossible
from minga.corridors import any_plan, no_layout_has_room, sure_crowds
from minga.no_plan.case import Case, DayKey
from minga.no_plan.counting import ownership_faults, shortages
from minga.solvers import BUDGETS


def by_counting(case: Case) -> bool:
    valuation, setup = case.valuation(), case.params.rules.setup_blocks
    return any(ownership_faults(valuation)) or any(shortages(case.ownerless(), setup))


def by_ownership(case: Case) -> bool:
    """Stage one has no solution, whatever the counts."""
    return no_layout_has_room(case.valuation(), [], case.params)


def by_crowds(case: Case) -> bool:
    """No layout has room for the doctors who surely hold a box at the busiest moments."""
    crowds = sure_crowds(case.valuation(), case.params.rules.setup_blocks)
    return no_layout_has_room(case.valuation(), crowds, case.params)


def by_prices(case: Case) -> bool:
    """Even with procedures at the best times, the boxes do not suffice in any layout."""
    return proves_impossible(case.ownerless(), BUDGETS["quick"].guiding_steps)


def blamed_by_prices(case: Case) -> list[DayKey]:
    """The days of the doctors who cannot avoid paying the prices of that proof."""
    prices = impossibility_prices(case.ownerless(), BUDGETS["quick"].guiding_steps)
    paying = {
        d.name for d, net in zip(case.hospital.doctors, prices.best_week, strict=True) if net < 0
    }
    return [shift for shift in case.shifts() if shift[0] in paying]


def by_whole_model(case: Case) -> bool:
    searched = any_plan(case.hospital, {}, case.params)
    return searched is not None and searched[1].infeasible
