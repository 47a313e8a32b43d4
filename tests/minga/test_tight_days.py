"""A day whose boxes are filled end to end is seated wherever a plan is asked for."""

from dataclasses import replace
from datetime import date

import pytest

import minga
from benchmarks.generate import planted_days
from minga.domain import Baseline, Box, Closure, Layouts, Preassignment, Specialty
from minga.errors import ClosureError
from minga.params import read_params
from minga.planning.drafting import solve_agenda
from minga.replanning.diary import closed_date
from minga.solvers import BUDGETS
from minga.verifier import verify_draft
from tests.build import SAMPLE, doctor
from tests.minga.replanning.diary.clinic import verified_diary

pytestmark = pytest.mark.slow

TIGHT_WEEK = SAMPLE.parents[2] / "shared" / "outside" / "tight-week"
CASE = planted_days(4, boxes=14, days=1, fill=1)
QUICK = minga.Params.model_validate({**CASE.settings, "solver": {"effort": "quick"}})


@pytest.mark.skipif(not TIGHT_WEEK.exists(), reason="public instances are not in Minga")
def test_the_tight_week_is_planned():
    params = read_params(TIGHT_WEEK / "params.yaml").model_copy(update={"solver": QUICK.solver})
    assert all(seat.box for seat in minga.plan(TIGHT_WEEK / "raw", params).draft.agenda)


def test_a_repair_moves_no_more_than_were_put_in_wrong_boxes():
    names = [box.name for box in CASE.hospital.boxes]
    wrong = [
        replace(seat, box=names[names.index(seat.box) - 1]) if number % 2 else seat
        for number, seat in enumerate(CASE.plan.agenda)
    ]
    baseline = Baseline("old", CASE.hospital, CASE.plan.preassignment, tuple(wrong))
    agenda = minga.replan(CASE.hospital, QUICK, baseline=baseline).draft.agenda
    assert (
        sum(new.box != old.box for new, old in zip(agenda, wrong, strict=True)) <= len(wrong) // 2
    )


def test_a_closure_is_solved_for_the_whole_date_or_proved_impossible(tmp_path, monkeypatch):
    """The plan leans on a further box, which closes. Without a second one, no way is left."""
    monkeypatch.setattr(closed_date, "FREE_CPLEX_LIMIT", 0)
    site = replace(CASE.hospital, boxes=(*CASE.hospital.boxes, Box("Z", "C00")))
    draft, monday = minga.plan(site, QUICK).draft, date(2027, 3, 1)
    assert verified_diary(
        tmp_path, (site, draft), Closure("Z", monday, monday), params=QUICK
    ).displaced
    closures = [Closure(name, monday, monday) for name in ("Z", "C00-000")]
    with pytest.raises(ClosureError) as raised:
        verified_diary(tmp_path, (site, draft), *closures, params=QUICK)
    assert raised.value.proven


def test_a_layout_is_fitted_to_an_agenda_that_is_hard_to_find(full_size, monkeypatch):
    """Only the box that stays empty in the known plan can go to the exclusive specialty."""
    first, *others = CASE.hospital.boxes
    boxes = [replace(box, only_for=(*box.only_for, "X")) for box in (first, *others)]
    site = replace(
        CASE.hospital,
        doctors=(*CASE.hospital.doctors, doctor("X-1", "X", range(32, 80))),
        boxes=(*boxes[:7], Box("C00-006b", "C00", only_for=("S000", "X")), *boxes[7:]),
        specialties=(*CASE.hospital.specialties, Specialty("X", max_boxes=1, exclusive=True)),
    )
    owners = {**CASE.plan.preassignment.owners, first.name: ("X",), "C00-006b": ("S000",)}
    wrong = Preassignment({box.name: owners[box.name] for box in site.boxes})
    monkeypatch.setitem(BUDGETS, "quick", replace(BUDGETS["quick"], layouts=0))
    draft = solve_agenda(site, Layouts((wrong,)), QUICK)
    assert draft.preassignment.owners["C00-006b"] == ("X",)
    assert not verify_draft(site, draft, QUICK).violations
