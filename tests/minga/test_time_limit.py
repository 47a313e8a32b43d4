"""`solver.time_limit`. A limit of a nanosecond is always reached, and one of a day never."""

import pickle
from dataclasses import replace

import pytest

import minga
from benchmarks.generate import generate
from minga.pipeline import STAGES, order
from tests.build import box, doctor, hospital

AT_ONCE, NEVER = 1e-9, 86_400


def limited(seconds, **sections):
    return minga.Params(solver={"effort": "quick", "time_limit": seconds}, **sections)


@pytest.fixture(scope="module")
def clinic():
    return generate(1, doctors=40, boxes=24, specialties=9, corridors=3, days=3)


@pytest.fixture(scope="module")
def unhurried(clinic):
    return minga.plan(clinic, limited(None))


def take_the_shares(monkeypatch, *late):
    """These stages are then out of time at once, though the run is not."""
    within_share = order.within_share
    shares = [stage.time_share for stage in STAGES if stage.name in late]

    def with_no_share(params, begins, ends):
        return within_share(params, begins, 0 if (begins, ends) in shares else ends)

    monkeypatch.setattr(order, "within_share", with_no_share)


@pytest.fixture
def hurried(clinic, monkeypatch):
    with monkeypatch.context() as patch:
        take_the_shares(patch, "corridors", "agenda", "bound")
        return minga.plan(clinic, limited(NEVER, moves={"box_cost": 0, "day_cost": 0}))


def test_a_limit_that_is_not_reached_changes_nothing(clinic, unhurried):
    plan = minga.plan(clinic, limited(NEVER))
    assert (plan.draft, plan.summary) == (unhurried.draft, unhurried.summary)
    assert plan.summary["stopped_early"] is False


def test_the_first_plan_found_is_verified_and_its_bounds_hold(clinic, hurried, unhurried, tmp_path):
    plan = hurried
    assert plan.summary["stopped_early"] is True
    best = unhurried.verdict.value.total
    assert plan.verdict.value.total < best <= min(plan.bounds.total, plan.bounds.free_quotas)
    plan.save(tmp_path)
    assert not minga.verify(tmp_path / "plan", clinic).violations
    assert "ran out of time" in (tmp_path / "report/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("late", ["corridors", "agenda", "bound"])
def test_a_stop_in_any_one_stage_is_told(clinic, late, monkeypatch):
    take_the_shares(monkeypatch, late)
    assert minga.plan(clinic, limited(NEVER)).summary["stopped_early"]


def test_with_no_plan_yet_nothing_is_proved_and_the_setting_is_named():
    small = hospital([doctor("Ana", "Eye", [16]), doctor("Bea", "Skin", [16])], map(box, "AB"))
    with pytest.raises(minga.NoPlanError, match=r"solver\.time_limit") as raised:
        minga.plan(small, limited(AT_ONCE, corridors={"method": "whole"}))
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.proven, error.stopped_early, error.exit_status) == (False, True, 3)


def test_a_proof_stands_though_no_time_is_left_for_remedies():
    crowded = hospital([doctor("Ana", "Eye", [16]), doctor("Bea", "Eye", [16])], [box("A1")])
    with pytest.raises(minga.NoPlanError, match=r"solver\.time_limit") as raised:
        minga.plan(crowded, limited(AT_ONCE))
    assert raised.value.proven
    assert raised.value.remedies is None


def test_a_baseline_stays_as_it_is_when_only_the_limit_changes(clinic, hurried):
    again = minga.plan(clinic, limited(None, moves=hurried.params.moves), hurried.as_baseline())
    assert again.draft.agenda == hurried.draft.agenda
    assert not again.summary["stopped_early"]


@pytest.mark.parametrize("run", [minga.plan, minga.replan])
def test_a_late_run_from_a_baseline_still_seats_a_new_doctor(clinic, unhurried, run, monkeypatch):
    take_the_shares(monkeypatch, "agenda")
    hired = doctor("Zoe", clinic.doctors[0].specialty, [30, 31])
    changed = replace(clinic, doctors=(*clinic.doctors, hired))
    plan = run(changed, limited(NEVER), baseline=unhurried.as_baseline())
    assert plan.summary["stopped_early"]
    assert [seat.doctor for seat in plan.draft.agenda if seat.box].count("Zoe") == 1


def test_capacity_ignores_the_limit():
    staff = [doctor("Ana", "Eye", range(16, 20)), doctor("Bea", "Skin", range(20, 24))]
    small = hospital(staff, map(box, ("A1", "A2", "B1")))
    found = minga.capacity(small, limited(AT_ONCE))
    assert found.summary == minga.capacity(small, limited(None)).summary
    assert not found.fewest.draft.stopped_early


@pytest.mark.parametrize("seconds", [0, -1, "60", float("inf")])
def test_the_limit_is_a_positive_number(seconds):
    with pytest.raises(ValueError, match="time_limit"):
        limited(seconds)
