import inspect
import json
import re
import subprocess
import sys
from dataclasses import is_dataclass, replace
from importlib import import_module
from typing import get_args, get_type_hints

import pytest

import minga
from tests.build import SAMPLE, box, doctor, hospital

SAN_ISIDRO = SAMPLE.parents[2] / "shared" / "outside" / "san-isidro"


@pytest.mark.slow
def test_the_sample_is_planned_by_cplex_to_within_half_a_percent(tmp_path):
    plan = minga.plan(SAMPLE)
    plan.save(tmp_path)
    summary = json.loads((tmp_path / "report" / "summary.json").read_text(encoding="utf-8"))
    assert summary == plan.summary
    assert summary["solver"] == "cplex"
    assert 0 <= summary["gap"]["agenda"] <= 0.005
    assert 0 <= summary["gap"]["total"] <= 0.005
    assert sum(summary["match_hours"].values()) == 1790
    assert plan.verdict.one_box_all_week > 65
    assert minga.verify(tmp_path / "plan", SAMPLE) == plan.verdict


@pytest.mark.slow
@pytest.mark.skipif(not SAN_ISIDRO.exists(), reason="the real timetable is not in this project")
def test_a_real_timetable_is_planned_whole():
    plan = minga.plan(SAN_ISIDRO, minga.Params(solver={"effort": "quick"}))
    assert sum(plan.summary["match_hours"].values()) == 2596


def test_planning_needs_neither_prefect_nor_dvc_nor_cplex():
    script = """
import sys
sys.modules.update(prefect=None, dvc=None, cplex=None)
import minga
from tests.build import box, doctor, hospital
plan = minga.plan(hospital([doctor("D1", "X", [16, 17])], [box("A1")]))
print(plan.summary["solver"], plan.summary["value"]["total"])
"""
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, capture_output=True, text=True, cwd=SAMPLE.parents[1])
    assert (done.stdout, done.stderr) == ("highs 660.0\n", "")


def test_a_plan_that_fails_its_check_is_never_returned(monkeypatch):
    from minga.pipeline.stages import agenda

    def forget_a_day(*arguments, solve=agenda.solve_agenda):
        draft = solve(*arguments)
        return replace(draft, agenda=draft.agenda[1:])

    monkeypatch.setattr(agenda, "solve_agenda", forget_a_day)
    doctors = [doctor("D1", "X", [16, 17]), doctor("D2", "X", [20, 21])]
    with pytest.raises(minga.VerificationError, match="availability"):
        minga.plan(hospital(doctors, [box("A1")]))


def test_every_type_within_a_plan_is_exported():
    found, waiting = set(), [minga.Plan]
    while waiting:
        kind = waiting.pop()
        waiting += get_args(kind)
        if is_dataclass(kind) and kind not in found:
            found.add(kind)
            waiting += get_type_hints(kind).values()
    assert minga.Workday in found
    assert found - {getattr(minga, name) for name in minga.__all__} == set()


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("hospital", "Box Doctor Hospital Pin Relation RelationKind Role Specialty Workday"),
        ("week", "Week"),
        ("results", "Baseline Bounds Draft Preassignment Seat"),
        ("score", "Quota Quotas"),
        ("errors", "Problem"),
    ],
)
def test_types_are_still_where_the_first_release_had_them(module, names):
    released = import_module(f"minga.{module}")
    assert getattr(minga, module) is released
    for name in names.split():
        assert getattr(released, name) is getattr(minga, name)


def test_the_verifier_still_has_the_types_that_it_had_in_the_first_release():
    from minga.verifier import Value, Verdict, Violation

    assert (Value, Verdict, Violation) == (minga.Value, minga.Verdict, minga.Violation)


def test_importing_minga_loads_no_solver_and_no_table_library():
    script = "from minga.week import DAYS; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "polars", "docplex", "pyomo", "highspy", "jinja2"} & set(loaded)


def public_functions():
    named = [getattr(minga, name) for name in minga.__all__]
    for result in (minga.Plan, minga.Capacity):
        named += [member for name, member in inspect.getmembers(result) if name[0] != "_"]
    return list(filter(inspect.isfunction, named))


@pytest.mark.parametrize("function", public_functions(), ids=lambda f: f.__qualname__)
def test_a_public_function_explains_each_argument_and_its_result(function):
    sections = dict(re.findall(r"^(\w+):\n((?: .*\n?)+)", inspect.getdoc(function), re.M))
    signature = inspect.signature(function)
    explained = re.findall(r"^    (\w+): \S", sections["Args"], re.M)
    assert explained == [name for name in signature.parameters if name != "self"]
    assert ("Returns" in sections) == (signature.return_annotation is not None)
    assert "Raises" in sections or function is minga.Plan.as_baseline
