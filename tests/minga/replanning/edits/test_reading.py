"""Plans edited in their CSV files and in plan.xlsx."""

import shutil
from dataclasses import replace
from datetime import date, time

import pytest

import minga
from minga.domain import Recurrence, Seat
from minga.errors import InputError
from minga.params import validate_params
from minga.replanning.changes import read_arrangement
from minga.replanning.edits import advise_on_seats, find_plan_files, open_plan
from minga.report.data import ReportData
from minga.report.workbook import write_workbook
from tests.edits import edit_sheet
from tests.minga.report.files import planned
from tests.workspaces import edit

AVAILABILITY = """doctor,day,start,end,specialty
Ana,Mon,08:00,09:00,Cardio
Ana,Tue,08:00,09:00,Cardio
Beto,Mon,08:00,09:00,Ear + Nose
"""
BOXES = """box,corridor,owner,only_for
001,A,Cardio,
002,A,Cardio,
003,B,Ear + Nose,
004,B,Ear + Nose,Ear + Nose
"""
PINS = "doctor,day,box\nAna,Mon,001\nAna,Tue,001\nBeto,Mon,003\n"


def make(folder, language="en", weeks="every"):
    """Save a plan that was pinned in place, and return its hospital with no pins."""
    for name, text in {"availability": AVAILABILITY, "boxes": BOXES, "pins": PINS}.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    hospital = minga.read_hospital(folder)
    ana, beto = hospital.doctors
    monday = replace(ana.workdays[0], recurrence=Recurrence(weeks))
    hospital = replace(hospital, doctors=(replace(ana, workdays=(monday, ana.workdays[1])), beto))
    made = minga.plan(hospital, validate_params({"language": language}))
    made.save(folder / "data")
    shutil.copytree(folder / "data/plan", folder / "data/original")
    return replace(made.hospital, pins=())


@pytest.fixture(scope="module")
def _saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edits")
    return folder, make(folder)


@pytest.fixture
def hospital(_saved):
    return _saved[1]


@pytest.fixture
def data(_saved, tmp_path):
    return shutil.copytree(_saved[0] / "data", tmp_path / "data")


@pytest.fixture
def book(data):
    return data / "report/plan.xlsx"


def read(data, hospital, place="plan", original=True, certain=True):
    """Return each doctor-day's boxes, each box's owners, and the plan that was read."""
    files = find_plan_files(data / place)
    if original:
        files = replace(files, original=data / "original", original_is_certain=certain)
    with open_plan(files, hospital) as plan:
        found = read_arrangement(plan.folder, hospital)
    return {day: [s.box for s in shifts] for day, shifts in found.days.items()}, found.owners, plan


BEFORE = {("Ana", 0): ["001"], ("Ana", 1): ["001"], ("Beto", 0): ["003"]}
MOVED = BEFORE | {("Ana", 0): ["002"]}
OWNERS = {"001": ("Cardio",), "002": ("Cardio",), "003": ("Ear + Nose",), "004": ("Ear + Nose",)}
SLOTS = [f"08:{minutes}0" for minutes in range(6)]


@pytest.mark.parametrize("place", ["plan", "report", "report/plan.xlsx", "."])
def test_an_untouched_plan_has_no_edit(data, hospital, place):
    days, owners, plan = read(data, hospital, place)
    assert (days, owners, plan.edits, plan.warnings) == (BEFORE, OWNERS, (), ())


@pytest.mark.parametrize("sheet", ["By doctor", "By box", "Monday"])
def test_a_move_counts_in_whichever_sheet_it_is_made(data, book, hospital, sheet):
    if sheet == "Monday":
        edit_sheet(book, sheet, ["001"], **dict.fromkeys(SLOTS))
        edit_sheet(book, sheet, ["002"], **dict.fromkeys(SLOTS, "ana"))
    else:
        edit_sheet(book, sheet, ["Ana", "Monday"], Box=2, Start=time(8))
    days, owners, plan = read(data, hospital)
    assert (days, owners, plan.warnings) == (MOVED, OWNERS, ())
    assert plan.edits == (
        f"Edit in plan.xlsx, sheet {sheet}: Ana on Monday is now 08:00–09:00 in box 002 "
        "(was 08:00–09:00 in box 001).",
    )


def test_the_owner_left_in_a_moved_row_is_no_edit_but_a_new_owner_is(data, book, hospital):
    edit_sheet(book, "By doctor", ["Beto"], Box="002")
    edit_sheet(book, "By box", ["003"], Owner="Cardio + Ear + Nose")
    days, owners, plan = read(data, hospital)
    assert (days["Beto", 0], plan.warnings) == (["002"], ())
    assert owners == OWNERS | {"003": ("Cardio", "Ear + Nose")}


def test_edits_in_the_csv_files_and_in_the_workbook_are_both_taken(data, book, hospital):
    edit_sheet(book, "By doctor", ["Ana", "Monday"], Box="002")
    edit(data / "plan/agenda.csv", "consultation,003", "consultation,004")
    assert read(data, hospital)[0] == MOVED | {("Beto", 0): ["004"]}


def test_edits_that_contradict_are_refused_until_one_file_is_named(data, book, hospital):
    edit_sheet(book, "By doctor", ["Beto"], Box="002")
    edit(data / "plan/agenda.csv", "consultation,003", "consultation,004")
    with pytest.raises(InputError, match=r"agenda.csv: .*Beto.*004, but plan.xlsx.*By doctor.*002"):
        read(data, hospital)
    assert read(data, hospital, "report/plan.xlsx")[0]["Beto", 0] == ["002"]
    assert read(data, hospital, "plan/agenda.csv")[0]["Beto", 0] == ["004"]


def test_a_workbook_from_elsewhere_is_read_by_its_sheet_by_doctor(data, book, hospital):
    edit_sheet(book, "By doctor", ["Ana", "Monday"], Box="002")
    assert read(data, hospital, "report/plan.xlsx", original=False)[0] == MOVED
    # Once it has been adopted, its other sheets must not pass for the edit.
    edit(data / "original/agenda.csv", "consultation,001", "consultation,002")
    assert read(data, hospital, "report/plan.xlsx", certain=False)[0] == MOVED


def test_what_may_be_an_edit_and_is_not_read_is_named(data, book, hospital):
    edit_sheet(book, "By doctor", ["Beto"], Corridor="A")
    shutil.copy(book, book.with_name("plan (1).xlsx"))
    assert read(data, hospital)[2].warnings == (
        "plan (1).xlsx is not one of the plan's files, and was not read.",
        "plan.xlsx, sheet By doctor, row 4, column Corridor, value 'A': is not read: "
        "the tables say 'B'.",
    )


def test_faults_are_placed_in_the_sheet(data, book, hospital):
    edit_sheet(book, "By doctor", ["Beto"], Box="Z9")
    files = replace(find_plan_files(book), original=data / "original")
    with open_plan(files, hospital) as plan:
        (found,) = plan.locate(minga.verify(plan.folder, hospital).violations)
    assert found.message.startswith("plan.xlsx, sheet By doctor, row 4: Beto consults, but")
    edit_sheet(book, "By doctor", ["Beto"], End="noon")
    with pytest.raises(InputError, match="sheet By doctor, row 4, column End, value 'noon'"):
        read(data, hospital)


def test_a_spanish_workbook_is_read(tmp_path):
    hospital = make(tmp_path, "es")
    edit_sheet(tmp_path / "data/report/plan.xlsx", "Por profesional", ["Ana", "Lunes"], Box="002")
    assert read(tmp_path / "data", hospital)[:2] == (MOVED, OWNERS)


def test_a_moved_shift_keeps_its_weeks(tmp_path):
    hospital, data = make(tmp_path, weeks="odd"), tmp_path / "data"
    edit_sheet(data / "report/plan.xlsx", "By doctor", ["Ana", "Monday"], Box="002")
    files = replace(find_plan_files(data / "plan"), original=data / "original")
    with open_plan(files, hospital) as plan:
        assert minga.verify(plan.folder, hospital).violations == ()
        assert "consultation,002,,odd" in (plan.folder / "agenda.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(("language", "sheet"), [("en", "By doctor"), ("es", "Por profesional")])
def test_a_workbook_alone_states_its_dates(tmp_path, language, sheet):
    seats = [
        Seat("ANA", 0, "A1", (18, 19), recurrence=Recurrence("odd")),
        Seat("ANA", 0, "A1", (18, 19), recurrence=Recurrence("even", date(2027, 3, 1))),
        Seat("BEA", 0, "A1", (24,), recurrence=Recurrence("1st|3rd|last")),
        Seat("CAI", 0, "A2", (18,), recurrence=Recurrence("every 3 weeks", date(2027, 2, 1))),
        Seat("DAN", 0, "A2", (24,), recurrence=Recurrence.on(date(2027, 5, 3))),
        Seat("EVA", 0, "A1", (30,)),
    ]
    result, book = planned(seats, language=language), tmp_path / "plan.xlsx"
    write_workbook(book, ReportData(result))

    def agenda():
        with open_plan(find_plan_files(book), result.hospital) as plan:
            assert plan.warnings == ()
            baseline = minga.baseline_from_files(plan.folder, result.hospital)
        assert baseline.violations == ()
        return set(baseline.agenda)

    assert agenda() == set(seats)
    edit_sheet(book, sheet, ["EVA"], Box="A2")
    assert agenda() == {*seats[:-1], replace(seats[-1], box="A2")}
    edit_sheet(book, sheet, ["BEA"], **{"Weeks" if language == "en" else "Semanas": "soon"})
    with pytest.raises(minga.InputError, match="write every, odd, even"):
        agenda()


def test_a_broken_edit_is_answered_with_who_is_in_the_way_and_the_boxes_that_do(data, hospital):
    edit(data / "plan/agenda.csv", "consultation,001", "consultation,003")
    advice = advise_on_seats(minga.baseline_from_files(data / "plan", hospital), minga.Params())
    assert advice == [  # 004 is only for Beto's specialty.
        "Ana, Monday 08:00–09:00: Beto is in the way in box 003. "
        "These boxes would do, the best first: 001 and 002.",
        "Beto, Monday 08:00–09:00: Ana is in the way in box 003. "
        "These boxes would do, the best first: 004, 001 and 002.",
    ]
