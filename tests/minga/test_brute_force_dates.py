"""On random tiny hospitals with dates, the planner agrees with trying everything on every date."""

import random
from dataclasses import replace
from functools import cache

import pytest

import minga
from minga.domain import Baseline, for_year
from minga.errors import NoPlanError
from minga.params import AgendaParams, SolverParams
from minga.planning.agenda.mip import whole
from minga.planning.agenda.relaxation.pricing import find_prices, proves_impossible
from minga.replanning.moves import exact
from minga.replanning.repair import local_repair
from minga.schedule import layout_problem
from tests.brute_force import box_counts
from tests.brute_force_dates import DatedOracle, random_dated_hospital, with_dated_rows

pytestmark = pytest.mark.slow

SEEDS = range(24)
ROUNDING = 1e-5


@cache
def case(seed):
    hospital, params = random_dated_hospital(seed)
    params = params.model_copy(update={"solver": SolverParams(effort="quick")})
    oracle = DatedOracle(hospital, params)
    return hospital, params, oracle, oracle.totals()


def solvable(turn):
    return case([seed for seed in SEEDS if case(seed)[3]][turn])


def check(plan, oracle, totals):
    """Return the best total for the plan's box counts, once its agenda and bounds are checked."""
    layout = plan.draft.preassignment
    agenda = oracle.best_agenda_value(layout)
    total = max(total for other, total in totals if box_counts(other) == box_counts(layout))
    assert plan.verdict.value.agenda == pytest.approx(agenda)
    assert plan.bounds.agenda >= agenda - ROUNDING
    assert plan.bounds.total >= total - ROUNDING
    assert plan.bounds.free_quotas >= max(total for _, total in totals) - ROUNDING
    return total


@pytest.mark.parametrize("seed", SEEDS)
def test_the_planner_agrees_with_brute_force(seed):
    hospital, params, oracle, totals = case(seed)
    if totals:
        plan = minga.plan(hospital, params)
        assert plan.verdict.value.total == pytest.approx(check(plan, oracle, totals))
    else:
        with pytest.raises(NoPlanError) as refusal:
            minga.plan(hospital, params)
        assert refusal.value.proven


@pytest.mark.parametrize("seed", SEEDS)
def test_so_do_the_stage_one_and_the_small_mips_of_a_real_hospital(seed, full_size, monkeypatch):
    hospital, params, oracle, totals = case(seed)
    monkeypatch.setattr(whole, "FREE_CPLEX_LIMIT", 1000 * (seed % 2))
    if totals:
        check(minga.plan(hospital, params), oracle, totals)
    else:
        with pytest.raises(NoPlanError):
            minga.plan(hospital, params)


@pytest.mark.parametrize("turn", range(10))
def test_prices_never_bound_below_the_best_agenda(turn):
    hospital, params, oracle, totals = solvable(turn)
    layout, _ = min(totals, key=lambda entry: entry[1])
    problem = layout_problem(hospital, layout, params)
    assert find_prices(problem, 0, 60).best.bound >= oracle.best_agenda_value(layout) - ROUNDING
    assert not proves_impossible(problem, 60)


@pytest.mark.parametrize("turn", range(6))
def test_a_baseline_is_repaired_and_improved_for_other_dates(turn, monkeypatch):
    """Every plan that comes back has passed the verifier. Odd turns use only the local searches."""
    if turn % 2:
        monkeypatch.setattr(exact, "MOST_TO_OPTIMISE", 0)
        monkeypatch.setattr(local_repair, "MOST_FOR_ONE_MIP", 0)
    hospital, params, *_ = solvable(turn)
    params = params.model_copy(update={"agenda": AgendaParams(partial=True)})
    draft = minga.plan(hospital, params).draft
    baseline = Baseline("old", hospital, draft.preassignment, draft.agenda)
    assert minga.replan(hospital, params, baseline=baseline).draft.agenda == draft.agenda
    first, *others = hospital.doctors
    doctors = with_dated_rows(random.Random(turn), first, params.year), *others
    changed = for_year(replace(hospital, doctors=doctors), params.year)
    oracle = DatedOracle(changed, params)
    for plan in (
        minga.replan(changed, params, baseline=baseline),
        minga.plan(changed, params, baseline),
    ):
        best = oracle.best_agenda_value(plan.draft.preassignment)
        assert bool(plan.verdict.unseated) == (best is None)


def test_the_hospitals_have_every_kind_of_difficulty():
    """About half have no plan. Among the others are tied rows, and timetables that change."""
    assert 8 <= sum(not case(seed)[3] for seed in SEEDS) <= 14
    problems = [layout_problem(h, t[0][0], p) for h, p, _, t in map(case, SEEDS) if t]
    rows = [row for problem in problems for row in problem.doctor_days]
    assert sum(bool(row.tied and row.flexible) for row in rows) >= 10
