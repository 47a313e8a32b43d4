"""HiGHS refuses to solve with another number of threads than the process last used."""

import highspy
import pytest

import minga
from minga.solvers import PyomoModel, SolverLimits, on_highs
from tests.build import box, doctor, hospital


def solve_on_four_threads():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 4)
    highs.addConstr(2 * highs.addIntegral(0, 3) <= 5)
    assert highs.run() == highspy.HighsStatus.kOk


@pytest.fixture(autouse=True)
def no_threads_left():
    highspy.Highs.resetThreadScheduler(True)  # An earlier test may have run HiGHS in this thread.
    yield
    highspy.Highs.resetThreadScheduler(True)


def test_minga_and_other_code_take_turns_and_the_plan_is_the_same(tmp_path):
    doctors = [doctor(name, name[0], [16, 17]) for name in ("Ana", "Alba", "Bea")]
    clinic = hospital(doctors, [box(name) for name in ("A1", "A2", "B1", "B2")])
    params = minga.Params(solver={"name": "highs", "effort": "quick"})
    saved = []
    for folder in (tmp_path / "before", tmp_path / "after"):
        minga.plan(clinic, params).save(folder)
        saved.append({file.name: file.read_bytes() for file in folder.glob("*/*.*")})
        solve_on_four_threads()
    assert "agenda.csv" in saved[0]
    assert saved[0] == saved[1]


def test_a_refused_solve_is_an_error_and_not_a_result(monkeypatch):
    monkeypatch.setattr(on_highs, "_run", highspy.Highs.run)
    solve_on_four_threads()
    builder = PyomoModel()
    with pytest.raises(RuntimeError, match="HiGHS refused"):
        builder.maximise(builder.model.binaries.add(), "highs", SolverLimits(10))
