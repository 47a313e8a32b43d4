import json
import subprocess
import sys

import pytest

import minga
from tests.build import SAMPLE

SAN_ISIDRO = SAMPLE.parents[2] / "shared" / "outside" / "san-isidro"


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
