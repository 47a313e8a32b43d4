"""(P) and its relaxations, against an oracle that tries every plan."""

import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import minga
from benchmarks.generate import generate
from minga.domain import Draft
from minga.errors import NoPlanError
from minga.params import Params, validate_params
from minga.plan_io.writing import write_plan
from minga.planning.whole_model.bound import thesis_bound
from minga.planning.whole_model.lagrangian import SplitModel, lagrangian_bounds
from minga.planning.whole_model.solve import solve_whole_model
from minga.solvers import from_pyomo
from minga.solvers.effort import BUDGETS
from minga.solvers.engine import SolveResult, SolverLimits
from tests.brute_force import Oracle, random_hospital
from tests.build import box, doctor, hospital

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("solver", ["cplex", "highs"])]
METHODS = ("lp", "lagrangian", "exact")


@cache
def solved(seed):
    tiny, params = random_hospital(seed)
    return tiny, params, max((total for _, total in Oracle(tiny, params).totals()), default=None)


def with_plans(seeds):
    return [case for case in map(solved, seeds) if case[2] is not None]


def choose(params, solver, method="exact"):
    if solver == "cplex":
        pytest.importorskip("cplex")
    settings = {"solver": {"name": solver, "effort": "quick"}, "bounds": {"free_quotas": method}}
    return validate_params(params.model_dump() | settings)


def verified_total(tiny, layouts, params, folder):
    (layout,) = layouts.candidates
    write_plan(folder, tiny, Draft(layout, layouts.agenda, "highs"), params)
    verdict = minga.verify(folder, tiny, params)
    assert verdict.violations == ()
    return verdict.value.total


def test_the_whole_model_finds_the_optimum_or_proves_that_there_is_none(solver, tmp_path):
    cases = [solved(seed) for seed in range(30)]
    assert 5 < len(with_plans(range(30))) < 28
    for tiny, params, optimum in cases:
        params = choose(params, solver)
        if optimum is None:
            with pytest.raises(NoPlanError) as error:
                solve_whole_model(tiny, params)
            assert error.value.proven
        else:
            layouts = solve_whole_model(tiny, params)
            assert verified_total(tiny, layouts, params, tmp_path) == pytest.approx(optimum)
            assert layouts.notes == ()


def test_no_bound_is_below_the_optimum(solver):
    for tiny, params, optimum in with_plans(range(12)):
        lp, lagrangian, exact = (
            thesis_bound(tiny, 0.95 * optimum, choose(params, solver, method)) for method in METHODS
        )
        assert exact == pytest.approx(optimum)
        assert optimum - 1e-4 <= min(lp, lagrangian)


def test_the_multipliers_lower_the_bound(solver):
    """One of two doctors must sit in Derma's box, which zero multipliers cannot see:
    1,000 + 2 × 80 at first, against an optimum of 1,000 + 80 + 10."""
    doctors = [doctor(name, "Cardio", [16]) for name in ("Ana", "Beto")]
    doctors.append(doctor("Cata", "Derma", [20], procedure_blocks=1))
    boxes = [box("A1", owners=("Cardio",)), box("B1", owners=("Derma",))]
    params = choose(Params(), solver)
    bounds = list(lagrangian_bounds(hospital(doctors, boxes), 1090, params, SolverLimits(100)))
    assert bounds[0] == pytest.approx(1160)
    assert 1090 - 1e-4 <= min(bounds) < 1125


def test_a_kept_model_answers_as_a_new_one_does(solver):
    rng = np.random.default_rng(0)
    for tiny, params, optimum in with_plans(range(8)):
        params = choose(params, solver)
        kept = SplitModel(tiny, params)
        for share in (0.2, 1, 0):
            count = len(kept.slacks.constants)
            multipliers = 2 * rng.random(count) * (rng.random(count) < share)
            again, new = (
                model.evaluate(multipliers, SolverLimits(10_000))
                for model in (kept, SplitModel(tiny, params))
            )
            assert again.bound == pytest.approx(new.bound) == pytest.approx(again.estimate)
            assert again.bound >= optimum - 1e-4


@cache
def hard():
    """Too hard for one node, and small enough for the free CPLEX."""
    return generate(2, doctors=5, boxes=9, specialties=5, corridors=2, days=1, blocks_per_day=3)


def test_a_search_that_is_cut_short_gives_its_dual_bound(solver, monkeypatch, tmp_path):
    params = choose(Params(), solver)
    monkeypatch.setitem(BUDGETS, "quick", replace(BUDGETS["quick"], nodes=10**6))
    best = solve_whole_model(hard(), params)
    assert best.notes == ()
    optimum = verified_total(hard(), best, params, tmp_path)

    monkeypatch.setitem(BUDGETS, "quick", replace(BUDGETS["quick"], nodes=1))
    stopped = solve_whole_model(hard(), params)
    value = verified_total(hard(), stopped, params, tmp_path)
    bound = thesis_bound(hard(), value, params)
    assert value - 1e-4 <= optimum < bound - 1
    assert re.fullmatch(rf".* stopped .* gap was {1 - value / bound:.2%}\.", *stopped.notes)

    split = SplitModel(hard(), params)
    first = split.evaluate(np.zeros(len(split.slacks.constants)), SolverLimits(1))
    assert first.bound > first.estimate + 1
    bounds = lagrangian_bounds(hard(), value, params, SolverLimits(1))
    assert next(bounds) == first.bound >= optimum
    assert all(next(bounds) >= optimum - 1e-4 for _ in range(3))


def test_a_solver_that_ends_with_nothing_proves_nothing(solver, monkeypatch):
    """One box and two blocks: at most 500 + 2 × 80."""
    nothing = SolveResult(solver, None, math.inf)
    monkeypatch.setattr(from_pyomo, f"solve_on_{solver}", lambda *_: (nothing, []))
    tiny = hospital([doctor("Ana", "Cardio", [16, 17])], [box("A1")])
    for method in METHODS:
        assert thesis_bound(tiny, 0, choose(Params(), solver, method)) == 660
    with pytest.raises(NoPlanError) as error:
        solve_whole_model(tiny, choose(Params(), solver))
    assert not error.value.proven
