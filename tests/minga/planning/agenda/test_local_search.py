"""Ruin and recreate keeps every rule, never loses, and gives the same compiled or not."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from benchmarks.generate import generate, with_dates
from minga.domain import Draft, Preassignment, Week
from minga.params import Params
from minga.planning.agenda import greedy_start
from minga.planning.agenda.local_search.ruin_recreate import anneal
from minga.planning.agenda.local_search.search import LocalSearch
from minga.planning.agenda.one_box.colouring import colour
from minga.planning.agenda.relaxation.best_weeks import find_best_weeks
from minga.planning.agenda.relaxation.pricing import find_prices
from minga.planning.corridors import distribute
from minga.planning.score import score
from minga.schedule import layout_problem, list_seats
from minga.solvers import Kernel
from minga.verifier import verify_draft
from tests.brute_force import Oracle, random_hospital
from tests.build import box, doctor, hospital

QUICK = Params(solver={"effort": "quick"})


def violations(schedule, layout, params):
    draft = Draft(layout, list_seats(schedule), "highs")
    return verify_draft(schedule.problem.hospital, draft, params).violations


def generated(seed, dated=False):
    site = generate(seed, doctors=24, boxes=14, specialties=5, corridors=2)
    site = with_dates(site, seed) if dated else site
    layout = distribute(site, score(site, QUICK).counts, QUICK).candidates[0]
    return layout, layout_problem(site, layout, QUICK)


def test_it_reaches_the_best_agendas_of_tiny_hospitals():
    tried = 0
    for site, params in map(random_hospital, range(40)):
        oracle = Oracle(site, params)
        for layout, _ in oracle.totals()[:1]:
            schedule = greedy_start(layout_problem(site, layout, params))
            search = LocalSearch(schedule.problem)
            assert search.seat_stranded(schedule)
            search.raise_value(schedule)
            assert violations(schedule, layout, params) == ()
            assert schedule.value() == pytest.approx(oracle.best_agenda_value(layout))
            tried += 1
    assert tried >= 15


@pytest.mark.parametrize(("seed", "dated"), [(1, False), (2, True), (3, True)])
def test_no_search_breaks_a_rule_or_loses_value(seed, dated):
    layout, problem = generated(seed, dated)
    schedule = greedy_start(problem)
    search = LocalSearch(schedule.problem)
    assert search.seat_stranded(schedule)
    values = [schedule.value()]
    for step in (search.raise_value, search.keep_one_box):
        step(schedule)
        values.append(schedule.value())
        assert violations(schedule, layout, QUICK) == ()
    assert values[0] < values[1] <= values[2] + 1e-6


def test_only_the_named_days_move_and_none_is_retimed():
    _, problem = generated(1)
    schedule = greedy_start(problem)
    before, only = [schedule[task] for task in schedule.tasks], set(problem.on_day[0])
    LocalSearch(problem).keep_one_box(schedule, only=only)
    assert set() < {task for task in schedule.tasks if schedule[task] != before[task]} <= only
    assert all(schedule.consultations(task) == times for task, (_, times) in enumerate(before))


@pytest.mark.parametrize("setup", [0, 2])
def test_a_day_too_long_for_machine_integers_is_searched_window_by_window(setup):
    rng, params = Random(2), Params(rules={"setup_blocks": setup})

    def shift():
        length = rng.choice([8, 12, 20, 30, 70])
        return range(start := rng.randrange(96 - length + 1), start + length)

    staff = [
        doctor(f"D{n:02}", "XYZ"[n % 3], shift(), shift(), procedure_blocks=n % 5)
        for n in range(24)
    ]
    layout = Preassignment({f"{'AB'[n // 9]}{n:02}": ("XYZ"[n % 3],) for n in range(18)})
    site = replace(hospital(staff, map(box, layout.owners)), week=Week((0, 1), 0, 96, 15))
    schedule = greedy_start(layout_problem(site, layout, params))
    search = LocalSearch(schedule.problem)
    assert search.seat_stranded(schedule)
    values = [schedule.value()]
    for step in (
        search.raise_value,
        search.keep_one_box,
        lambda _: search.keep_one_box(schedule, 1, 0.02),
    ):
        step(schedule)
        values.append(schedule.value())
        assert violations(schedule, layout, params) == ()
    assert values[0] < values[1] <= values[2] and values[3] >= 0.98 * values[2]


def test_the_kernels_give_the_same_in_python_as_in_machine_code(monkeypatch):
    _, problem = generated(2, dated=True)

    def results():
        schedule = greedy_start(problem)
        search = LocalSearch(schedule.problem)
        search.raise_value(schedule, 0.03)
        search.keep_one_box(schedule, 0.03, given_up=0.01)
        ring = np.array([[(n - 1) % 7, (n + 1) % 7] for n in range(7)])
        colours = np.full(7, -1)
        colour(ring, np.array([[0, 1]] * 7), np.ones(7), 50, np.random.default_rng(0), colours)
        return list_seats(schedule), find_prices(problem, 0, 3).history, colours.tolist()

    compiled = results()
    assert all(kernel._compiled for kernel in (anneal, colour, find_best_weeks))
    monkeypatch.setattr(Kernel, "__call__", lambda kernel, *args: kernel.interpreted(*args))
    assert results() == compiled
    # Two colours cannot colour a ring of seven, and one vertex is all that must go without.
    assert compiled[2].count(-1) == 1
