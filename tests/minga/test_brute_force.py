"""On random tiny hospitals, the planner and the verifier agree with trying everything."""

from dataclasses import replace
from functools import cache

import pytest

import minga
from minga.domain import Draft
from minga.errors import NoPlanError
from minga.params import SolverParams
from minga.plan_io.writing import write_plan
from minga.planning.agenda.exact import closing
from minga.planning.bound import ownership
from minga.planning.bound.bounds import compute_bounds
from minga.solvers.effort import BUDGETS
from minga.verifier import RULES, verify_plan
from tests.brute_force import Oracle, box_counts, random_hospital

pytestmark = pytest.mark.slow

SEEDS = range(60)
ROUNDING = 1e-6
# The oracle enumerates nothing that breaks these, so it cannot leave them out.
BUILT_IN = ("one_owner", "availability", "one_box_a_day")


@cache
def totals(seed, ignore=None):
    return Oracle(*random_hospital(seed), ignore).totals()


def best_total(seed, ignore=None):
    return max((total for _, total in totals(seed, ignore)), default=None)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_planner_agrees_with_brute_force(seed):
    hospital, params = random_hospital(seed)
    if not totals(seed):
        with pytest.raises(NoPlanError) as refusal:
            minga.plan(hospital, params)
        assert refusal.value.proven
        return
    plan = minga.plan(hospital, params)
    layout = plan.draft.preassignment
    agenda = Oracle(hospital, params).best_agenda_value(layout)
    total = max(total for other, total in totals(seed) if box_counts(other) == box_counts(layout))
    assert plan.verdict.violations == ()
    assert plan.verdict.value.agenda == pytest.approx(agenda)
    assert plan.verdict.value.total == pytest.approx(total)
    assert plan.bounds.agenda >= agenda - ROUNDING
    assert plan.bounds.total >= total - ROUNDING
    assert plan.bounds.free_quotas >= best_total(seed) - ROUNDING


@pytest.mark.parametrize("steps", [3, 60])
@pytest.mark.parametrize("turn", range(24))
def test_the_bounds_of_a_large_hospital_hold_when_cut_short(turn, steps, monkeypatch):
    """Bound the worst layout's plan, with no help from an exact solution of either stage."""
    seed = [seed for seed in SEEDS if totals(seed)][turn]
    hospital, params = random_hospital(seed)
    no_exact = {"nodes": 0, "free_count_binaries": 0, "closing_variables": 0, "layouts_priced": 0}
    short = replace(BUDGETS["normal"], bounding_steps=steps, **no_exact)
    monkeypatch.setitem(BUDGETS, "normal", short)
    monkeypatch.setattr(ownership, "is_large", lambda *_: True)
    layout, _ = min(totals(seed), key=lambda entry: entry[1])
    agenda, seats = Oracle(hospital, params).best_agenda(layout)
    total = max(total for other, total in totals(seed) if box_counts(other) == box_counts(layout))
    bounds = compute_bounds(hospital, Draft(layout, seats, "highs"), params)
    assert bounds.agenda >= agenda - ROUNDING
    assert bounds.total >= total - ROUNDING
    assert bounds.free_quotas >= best_total(seed) - ROUNDING


@pytest.mark.parametrize("seed", SEEDS[:10])
def test_the_verifier_agrees_with_the_oracle(seed, tmp_path):
    """The best agenda passes under a layout exactly when the oracle calls that layout valid."""
    hospital, params = random_hospital(seed)
    oracle = Oracle(hospital, params)
    expected, verified = [], []
    for layout in oracle.layouts():
        _, seats = oracle.best_agenda(layout) or (0, ())
        write_plan(tmp_path, hospital, Draft(layout, seats, "highs"), params)
        verdict = verify_plan(tmp_path, hospital, params)
        verified.append(None if verdict.violations else verdict.value.total)
        expected.append(next((total for other, total in totals(seed) if other == layout), None))
    assert verified == pytest.approx(expected)


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule not in BUILT_IN])
def test_each_rule_changes_the_optimum_of_some_hospital(rule):
    assert any(best_total(seed, ignore=rule) != best_total(seed) for seed in SEEDS)


def test_about_a_third_of_the_hospitals_have_no_plan():
    assert 15 <= sum(not totals(seed) for seed in SEEDS) <= 25


@pytest.mark.parametrize("turn", range(24))
def test_taking_the_layouts_one_by_one_finds_the_best_total(turn, monkeypatch):
    """From the worst layout's plan, as from a baseline that was adopted with no proof."""
    seed = [seed for seed in SEEDS if totals(seed)][turn]
    hospital, params = random_hospital(seed)
    monkeypatch.setattr(closing, "WIDE_GAP", 0)
    params = params.model_copy(update={"solver": SolverParams(target_gap=0)})
    layout, _ = min(totals(seed), key=lambda entry: entry[1])
    agenda, seats = Oracle(hospital, params).best_agenda(layout)
    total = max(total for other, total in totals(seed) if box_counts(other) == box_counts(layout))
    bounds = compute_bounds(hospital, Draft(layout, seats, "highs"), params)
    assert (bounds.agenda, bounds.total) == pytest.approx((agenda, total))
