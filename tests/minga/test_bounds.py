from dataclasses import replace

import pytest

import minga
from benchmarks.generate import campus, generate, planted_days
from minga.params import Params
from minga.planning.agenda.exact import closing
from minga.planning.agenda.relaxation import subproblem
from minga.planning.bound import bounds as bound
from minga.planning.bound.ownership import owner_count_bound
from minga.planning.corridors import campus as campus_module
from minga.planning.corridors import divide_counts, team_bound
from minga.planning.corridors.assign_boxes import assign_boxes, first_counts
from minga.planning.corridors.corridor_data import exact_ranges, free_ranges, list_corridors
from minga.planning.corridors.distribution import distribute
from minga.planning.corridors.exact import divide_exactly
from minga.planning.corridors.model import CorridorModel
from minga.planning.score import score
from minga.rules.valuation import Valuation
from minga.solvers import effort
from minga.solvers.engine import SolverLimits

pytestmark = pytest.mark.slow

SMALL = {"doctors": 28, "boxes": 16, "specialties": 7, "corridors": 3, "days": 3}


def optimum(valuation, corridors, ranges):
    model = CorridorModel(valuation, corridors, ranges)
    outcome = model.maximise(model.value(), "auto", SolverLimits(10**6))
    assert outcome.value == pytest.approx(outcome.bound)
    return outcome.value


@pytest.mark.parametrize("seed", range(8))
def test_the_bounds_for_a_campus_cover_stage_ones_optima(seed):
    hospital, params = generate(seed, **SMALL, blocks_per_day=6), Params()
    valuation = Valuation(hospital, params)
    corridors = list_corridors(valuation)
    layout = distribute(
        hospital, score(hospital, params).counts, Params(solver={"effort": "quick"})
    )
    counts = first_counts(hospital, layout.candidates[0])
    ceiling = 500 * sum(corridor.size**2 for corridor in corridors)
    fixed = optimum(valuation, corridors, exact_ranges(counts))
    assert fixed - 1e-6 <= team_bound(valuation, corridors, counts, params) < ceiling
    free = optimum(valuation, corridors, free_ranges(valuation))
    assert free - 1e-6 <= owner_count_bound(valuation, corridors) < ceiling


def test_stage_one_in_parts_comes_close_to_the_whole_model():
    hospital, params = campus(0, 2), Params()
    valuation, counts = Valuation(hospital, params), score(hospital, params).counts
    corridors = list_corridors(valuation)
    parts, whole = (
        valuation.preassignment_value(
            assign_boxes(
                valuation, corridors, method(valuation, corridors, counts, params).corridor_counts
            )
        )
        for method in (divide_counts, divide_exactly)
    )
    assert 0.99 * whole <= parts <= whole


def test_a_campus_is_planned_and_bounded_alike_with_few_classes_in_view(monkeypatch):
    monkeypatch.setattr(campus_module, "MOST_BINARIES", 0)
    sizes = {"doctors": 50, "boxes": 32, "specialties": 12, "corridors": 6, "days": 2}
    hospital, params = generate(2, **sizes, blocks_per_day=8), Params(solver={"effort": "quick"})
    plan = minga.plan(hospital, params)
    assert plan.summary["gap"]["total"] < 0.05
    assert bound.compute_bounds(hospital, plan.draft, params) == plan.bounds
    # Here most steps leave classes out, as they do on a real campus.
    monkeypatch.setattr(subproblem, "MOST_CLASSES", 2)
    shortlisted = bound.compute_bounds(hospital, plan.draft, params)
    assert shortlisted.total == pytest.approx(plan.bounds.total, rel=0.01)


def test_the_bound_that_stage_one_hands_on_is_the_one_that_would_be_found_without_it():
    hospital, params = generate(1, **SMALL, blocks_per_day=6), Params(solver={"effort": "quick"})
    plan = minga.plan(hospital, params)
    assert plan.draft.layout_bound >= plan.verdict.value.preassignment - 1e-6
    without = replace(plan.draft, layout_bound=None)
    assert bound.compute_bounds(hospital, without, params) == plan.bounds


def test_a_bound_below_the_plan_is_a_fault_and_not_a_result():
    hospital = generate(0, **SMALL, blocks_per_day=6)
    params = Params(solver={"effort": "quick"})
    draft = replace(minga.plan(hospital, params).draft, proven_bound=1.0)
    with pytest.raises(RuntimeError, match="below a valid plan"):
        bound.compute_bounds(hospital, draft, params)


def test_looking_at_the_agenda_gains_on_stage_ones_first_optimum(monkeypatch):
    sizes = {"doctors": 50, "boxes": 30, "specialties": 12, "corridors": 4, "days": 3}
    hospitals = [generate(seed, **sizes, blocks_per_day=10, load=1.15) for seed in range(2)]
    params = Params(solver={"effort": "quick"})
    with_foresight = sum(minga.plan(hospital, params).verdict.value.total for hospital in hospitals)
    monkeypatch.setitem(effort.BUDGETS, "quick", replace(effort.BUDGETS["quick"], variants=0))
    assert with_foresight > sum(minga.plan(h, params).verdict.value.total for h in hospitals)


def test_the_wide_gap_of_a_small_tight_hospital_is_closed(monkeypatch):
    case = planted_days(1, boxes=12, days=1, open_share=0.5)
    plan = minga.plan(case.hospital, case.params)
    assert plan.summary["gap"]["agenda"] == 0
    monkeypatch.setattr(closing, "WIDE_GAP", 1)
    by_prices = bound.compute_bounds(
        case.hospital, replace(plan.draft, proven_bound=None), case.params
    )
    assert by_prices.agenda > 1.05 * plan.bounds.agenda
