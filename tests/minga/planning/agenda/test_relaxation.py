from itertools import combinations, product

import numpy as np
import pytest

from minga.domain import Preassignment, blocks_of, hold, mask_of
from minga.params import Params
from minga.planning.agenda.relaxation.pricing import find_prices, proves_impossible
from minga.planning.agenda.relaxation.subproblem import Relaxation
from minga.schedule import layout_problem
from tests.build import box, doctor, hospital


def problem_of(doctors, owners, setup=1):
    site = hospital(doctors, [box(name) for name in owners])
    layout = Preassignment({name: (owner,) for name, owner in owners.items()})
    return layout_problem(site, layout, Params(rules={"setup_blocks": setup}))


def best_week(problem, week, required, prices):
    """Try every set of procedure blocks, and every class for each day."""
    rates = np.hstack(
        [problem.rates, np.full((len(problem.doctor_days), 1), problem.stranded_rate)]
    )
    open_blocks = [(i, block) for i in week for block in blocks_of(problem.doctor_days[i].flexible)]
    totals = []
    for procedures in combinations(open_blocks, required):
        totals.append(0)
        for index in week:
            doctor_day = problem.doctor_days[index]
            consults = doctor_day.blocks & ~mask_of(block for i, block in procedures if i == index)
            held = blocks_of(hold(consults, problem.setup))
            paid = prices[:, doctor_day.day, held].sum(axis=1)
            totals[-1] += (rates[index] * consults.bit_count() - paid).max()
    return max(totals)


@pytest.mark.parametrize(("seed", "setup"), list(product(range(4), range(3))))
def test_the_dynamic_programs_find_each_doctors_best_week(seed, setup):
    random = np.random.default_rng(seed)

    def day():
        return sorted(random.choice(range(16, 24), random.integers(2, 6), replace=False).tolist())

    doctors = [
        doctor(f"D{n}", "XYZ"[n % 3], day(), day(), closed=[18], procedure_blocks=n % 3)
        for n in range(6)
    ]
    owners = {"A1": "X", "A2": "Y", "B1": "Z", "B2": "X", "C1": "Y", "D1": "Z", "E1": "Z"}
    problem = problem_of(doctors, owners, setup)
    relaxation = Relaxation(problem)
    prices = random.integers(0, 150, relaxation.shape) * (random.random(relaxation.shape) < 0.6)
    prices[-1] = 0
    dual = relaxation.solve_exactly(prices.astype(float))
    expected = [
        best_week(problem, week, problem.procedures(index), prices)
        for index, week in enumerate(problem.week_of)
    ]
    assert dual.best_week.tolist() == pytest.approx(expected)
    # Every class has one box, so the capacity is worth the sum of the prices.
    assert dual.bound == pytest.approx(sum(expected) + prices.sum())
    # The traced holds are those of a best solution: with their prices put back, its value
    # is a plain sum of rates, all multiples of ten.
    estimate = relaxation.estimate(prices.astype(float))
    assert estimate.is_bound and estimate.value == dual.bound
    assert (estimate.value + (estimate.excess * prices).sum()) % 10 == 0


def test_prices_bring_the_bound_down_to_the_optimum():
    # Two X doctors overlap for four blocks and X owns one box: 4 × 80 + 4 × 40, not 8 × 80.
    doctors = [doctor(name, "X", range(16, 20)) for name in ("D1", "D2")]
    problem = problem_of([*doctors, doctor("D3", "Y", [], [16])], {"A1": "X", "A2": "Y"})
    pricing = find_prices(problem, 480 + 80, 100)
    assert pricing.history[0] == 640 + 80
    assert 560 <= pricing.best.bound < 562
    assert list(pricing.history) == sorted(pricing.history, reverse=True)


@pytest.mark.parametrize(("procedures", "impossible"), [(1, True), (2, False)])
def test_prices_prove_that_too_few_procedures_cannot_clear_an_overlap(procedures, impossible):
    # D2 arrives in D1's last block. With the setup, D1 must leave two blocks early.
    first = doctor("D1", "X", range(16, 20), procedure_blocks=procedures)
    problem = problem_of([first, doctor("D2", "X", range(19, 23))], {"A1": "X"})
    assert proves_impossible(problem, 100) == impossible
