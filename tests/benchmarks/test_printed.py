import pytest

import minga
from benchmarks.generate import generate
from benchmarks.page import replace_section
from benchmarks.printed import PrintedModel
from minga.planning.agenda.greedy import greedy_start
from minga.schedule import layout_problem


@pytest.mark.slow
def test_the_baseline_solves_the_same_problem_from_a_valid_start():
    hospital = generate(
        0, doctors=15, boxes=9, specialties=4, corridors=2, days=3, blocks_per_day=4
    )
    params = minga.Params(agenda={"method": "whole"}, solver={"target_gap": 0})
    plan = minga.plan(hospital, params)
    start = greedy_start(layout_problem(hospital, plan.draft.preassignment, params))
    model = PrintedModel(start)
    for columns, factors, lower, upper in model.rows:
        assert (
            lower <= sum(model.start[c] * f for c, f in zip(columns, factors, strict=True)) <= upper
        )
    highs = model.load(presolve=True)
    highs.run()
    assert highs.getInfo().objective_function_value == pytest.approx(plan.verdict.value.agenda)


def test_a_measured_section_replaces_only_itself(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("above\n<!-- a -->\nold\n<!-- /a -->\nbelow\n")
    replace_section("a", "new", page)
    lines = page.read_text().splitlines()
    assert (lines[:3], lines[-2:]) == (["above", "<!-- a -->", "new"], ["<!-- /a -->", "below"])
