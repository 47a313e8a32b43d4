"""Baselines from the tables and from a plan's files."""

import csv
import shutil
from collections import Counter
from pathlib import Path

import pytest

import minga
from minga.domain import DAYS, Seat
from minga.report import describe_summary
from tests.minga.test_outside import OUTSIDE

HEADINGS = "doctor,specialty,day,start,end,room"
BOXES = "box,corridor\nB1,A\nB2,A\nB3,A"


def tables(folder, *rows, **others):
    folder.mkdir(exist_ok=True)
    for name, text in {"availability": "\n".join((HEADINGS, *rows)), **others}.items():
        Path(folder, f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def test_a_changed_room_is_no_changed_hospital(tmp_path):
    one, other = (
        tables(tmp_path / room, f"Ana,Eye,Mon,8:00,9:00,{room}", boxes=BOXES)
        for room in ("B1", "B2")
    )
    assert minga.read_hospital(one) == minga.read_hospital(other)
    assert minga.baseline_from_tables(other).agenda == (Seat("Ana", 0, "B2", (16, 17)),)


def test_a_box_belongs_to_its_current_owner_or_else_to_its_greatest_user(tmp_path):
    rows = "Ana,Eye,Mon,8:00,9:00,B1", "Bo,Ear,Tue,8:00,11:00,b1", "Bo,Ear,Wed,8:00,9:00,B2"
    boxes = "box,corridor,dueño actual\nB1,A,\nB2,A,eye|Ear\nB3,A,Eyes"
    baseline = minga.baseline_from_tables(tables(tmp_path, *rows, boxes=boxes))
    assert baseline.preassignment.owners == {"B1": ("Ear",), "B2": ("Eye", "Ear"), "B3": ()}
    assert "row 4, column dueño actual, value 'Eyes'" in str(baseline.violations[0])
    assert "Did you mean Eye?" in str(baseline.violations[0])


def test_an_untidy_allocation_is_listed_and_mended(tmp_path):
    folder = tables(
        tmp_path / "raw",
        "Ana,Eye,Mon,8:00,9:00,B1",
        "Ana,Eye,Mon,14:00,17:00,B2",
        "Bo,Ear,Mon,14:00,16:00,B2",
        "Cy,Ear,Tue,8:00,9:00,Annex",
        "Di,Ear,Wed,8:00,9:00,-",
        "Ed,Ear,Thu,8:00,9:00,#N/A",
        "Flo,Ear,Fri,8:00,9:00,B3",
        boxes=BOXES,
    )
    baseline = minga.baseline_from_tables(folder)
    rules = Counter(violation.rule for violation in baseline.violations)
    assert rules == {"availability": 2, "one_doctor": 1, "setup": 1, "one_box_a_day": 1}
    plan = minga.replan(folder, baseline=baseline)
    assert [seat.box for seat in plan.draft.agenda[:2]] == ["B1", "B2"]
    assert plan.summary["moves"] == {"from": "tables", "boxes": 0, "doctor_days": 1, "doctors": 1}
    assert "Ana and Bo are both in box B2" in describe_summary(plan.summary)
    plan.save(tmp_path)
    assert "Ana" in (tmp_path / "report/changes.csv").read_text(encoding="utf-8")
    calendars = (tmp_path / "report/calendars").rglob("*.ics")
    assert not any(b"STATUS:CANCELLED" in path.read_bytes() for path in calendars)


def test_procedures_are_assumed_to_fall_where_they_clear_a_double_booking(tmp_path):
    rows = "Ana,Eye,Mon,8:00,12:00,B1", "Bo,Eye,Mon,7:00,8:30,B1"
    doctors = "doctor,specialty,procedure_blocks\nAna,Eye,2\nBo,Eye,0"
    baseline = minga.baseline_from_tables(tables(tmp_path, *rows, doctors=doctors))
    assert baseline.agenda[0].procedures == (16, 17)
    assert baseline.violations == ()


@pytest.mark.parametrize("others", [{}, {"boxes": "box,corridor"}])
def test_with_no_boxes_the_rooms_of_the_timetable_are_the_boxes(tmp_path, others):
    rows = "Ana,Eye,Mon,8:00,9:00,Sala 1", "Bo,Eye,Tue,8:00,9:00,sala 1", "Cy,Eye,Mon,8:00,9:00,2"
    hospital = minga.read_hospital(tables(tmp_path, *rows, **others))
    assert len(hospital.boxes) == 2
    assert len({box.corridor for box in hospital.boxes}) == 1


def test_tables_that_state_no_allocation_are_told_which_columns_would(tmp_path):
    with pytest.raises(minga.UsageError, match="current_owner"):
        minga.baseline_from_tables(tables(tmp_path, "Ana,Eye,Mon,8:00,9:00,", boxes=BOXES))


def test_owners_alone_are_enough_to_start_from(tmp_path):
    rows = "Ana,Eye,Mon,8:00,9:00,", "Bo,Ear,Mon,8:00,9:00,"
    folder = tables(tmp_path, *rows, boxes="box,corridor,current_owner\nB1,A,Eye\nB2,A,Ear")
    plan = minga.plan(folder, baseline=minga.baseline_from_tables(folder))
    assert [seat.box for seat in plan.draft.agenda] == ["B1", "B2"]


def test_edited_files_are_adopted_or_else_repaired(tmp_path):
    folder = tables(tmp_path / "raw", "Ana,Eye,Mon,8:00,9:00,B1", boxes=BOXES)
    minga.replan(folder, baseline=minga.baseline_from_tables(folder)).save(tmp_path)
    agenda = tmp_path / "plan/agenda.csv"
    agenda.write_bytes(agenda.read_bytes().replace(b"B1", b"B3"))
    edited = minga.baseline_from_files(tmp_path / "plan", folder)
    assert minga.adopt(folder, baseline=edited).draft.agenda[0].box == "B3"
    agenda.write_bytes(agenda.read_bytes().replace(b"B3", b"B9"))
    broken = minga.baseline_from_files(tmp_path / "plan", folder)
    with pytest.raises(minga.VerificationError, match="no box 'B9'"):
        minga.adopt(folder, baseline=broken)
    assert minga.replan(folder, baseline=broken).summary["moves"]["doctor_days"] == 0


@pytest.mark.skipif(not OUTSIDE.is_dir(), reason="the outside timetables are absent")
def test_a_real_timetable_keeps_nearly_every_row_in_its_own_room(tmp_path):
    """An exact model keeps 196 of its 203 rows."""
    shutil.copy(OUTSIDE / "taiwan.csv", tmp_path / "availability.csv")
    plan = minga.replan(tmp_path, baseline=minga.baseline_from_tables(tmp_path))
    boxes = {(seat.doctor, DAYS[seat.day]): seat.box for seat in plan.draft.agenda}
    with (tmp_path / "availability.csv").open(encoding="utf-8") as file:
        kept = [boxes[row["doctor"], row["day"]] == row["room"] for row in csv.DictReader(file)]
    assert sum(kept) >= 194
    text = describe_summary(plan.summary)
    assert text.count("one_doctor: ") == text.count("one_box_a_day: ") == 3
