"""The order of the search, and what summary.json says of each step."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

import minga
from benchmarks.generate import generate
from minga.domain import Preassignment
from minga.planning.agenda import Candidate, MipSolver, Objective, greedy_start, order
from minga.planning.agenda.local_search import ruin_recreate
from minga.planning.agenda.mip.model import SeatingModel
from minga.planning.agenda.one_box import colouring
from minga.planning.agenda.packing import weighting
from minga.report.page.proof import STEP_NAMES
from minga.schedule import layout_problem
from minga.solvers import Kernel, SolverLimits
from tests.build import box, doctor, hospital

SITE = generate(22, doctors=45, boxes=26, specialties=9, corridors=3, load=1.1)
"""A hospital in which ruin and recreate leaves value for the MIPs to find."""


@cache
def default_plan():
    return minga.plan(SITE)


def assert_steps_lead_to(plan):
    *_, last = listed = plan.summary["steps"]
    assert last["agenda"] == pytest.approx(plan.summary["value"]["agenda"])
    assert last["one_box"] == plan.summary["one_box_all_week"]["doctors"]
    assert sum(step["mips"] for step in listed) == plan.summary["mips"]
    assert all((step["solver"] is None) == (step["mips"] == 0) for step in listed)
    assert {step["step"] for step in listed} <= STEP_NAMES.keys()


def test_the_mips_add_value_to_the_default_and_cost_nobody_their_box():
    assert_steps_lead_to(plan := default_plan())
    before, mips = next(p for p in pairwise(plan.draft.steps) if p[1].step == "merging_mips")
    assert mips.solver == plan.summary["solver"]
    assert mips.agenda > before.agenda and mips.one_box >= before.one_box


def test_the_mips_alone_come_near_the_default_with_no_compiled_search(monkeypatch):
    default, call = default_plan(), Kernel.__call__

    def refuse_searches(kernel, *args):
        assert kernel not in (ruin_recreate.anneal, weighting.search, colouring.colour)
        return call(kernel, *args)

    monkeypatch.setattr(Kernel, "__call__", refuse_searches)
    assert_steps_lead_to(plan := minga.plan(SITE, minga.Params(agenda={"method": "mip"})))
    by_name = {step.step: step for step in plan.draft.steps}
    assert plan.verdict.value.agenda >= 0.998 * default.verdict.value.agenda
    assert by_name["one_box_mips"].one_box > by_name["value_mips"].one_box


@pytest.mark.parametrize("run", [minga.adopt, minga.replan, minga.plan])
def test_a_plan_from_a_baseline_has_steps_too(run):
    site = SITE if run is minga.adopt else replace(SITE, doctors=SITE.doctors[3:])
    plan = run(site, baseline=default_plan().as_baseline())
    assert_steps_lead_to(plan)
    assert plan.draft.steps[0].step == "baseline"


def test_the_last_step_of_a_partial_plan_counts_the_shifts_that_are_seated():
    staff = [doctor("A", "X", [16, 17, 24, 25]), doctor("B", "X", range(14, 21))]
    plan = minga.plan(hospital(staff, [box("A1")]), minga.Params(agenda={"partial": True}))
    assert_steps_lead_to(plan)
    assert plan.verdict.value.agenda == (7 + 2) * 80


def test_the_report_has_a_name_for_every_step():
    orders = [one for one in vars(order).values() if isinstance(one, order.Order)]
    listed = {step for one in orders for part in one for step in part}
    assert {step.__name__ for step in listed} <= STEP_NAMES.keys()


def test_a_pool_knows_that_three_who_meet_in_pairs_need_three_boxes(monkeypatch):
    """Never more than two are present at once, since C has a break while A hands over to B."""
    shifts = {"A": [16, 17], "B": [17, 18], "C": [16, 18]}
    site = hospital([doctor(n, "X", s) for n, s in shifts.items()], [box("A1"), box("A2")])
    owners = Preassignment({"A1": ("X",), "A2": ("X",)})
    problem = layout_problem(site, owners, minga.Params(rules={"setup_blocks": 0}))
    pooled = [Candidate(task, (0, 1), row.blocks) for task, row in enumerate(problem.doctor_days)]

    def solve():
        return MipSolver(greedy_start(problem)).solve(pooled, Objective(), SolverLimits(10))

    assert solve().result.infeasible
    monkeypatch.setattr(SeatingModel, "_across_breaks", lambda *_: ())
    assert (solve().unsplit, solve().options) == ([(0, (0, 1))], {})
