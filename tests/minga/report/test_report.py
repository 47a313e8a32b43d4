import json
import os
import pickle
import subprocess
import sys
from dataclasses import replace

import pytest

from minga.domain import Baseline, Bounds, Draft, PlanResult, Preassignment, Seat, Violation
from minga.errors import Problem, VerificationError
from minga.params import Params
from minga.plan_io.writing import write_plan
from minga.planning.score import score
from minga.report import ReportData, write_report
from minga.report.terminal import describe_summary, describe_verdict, in_columns
from minga.tasks.archive import read_files
from minga.verifier import verify_plan
from tests.build import MON, TUE, box, doctor, hospital

MARKUP = "<b>Ana & Co</b>"


@pytest.fixture
def result(tmp_path):
    """Layout: 2 × 500 + 2 × 100 = 1,200. Agenda: 3 × 80 at home + 1 × 40 next door = 280."""
    clinic = hospital(
        [
            doctor(MARKUP, "Cardiología", [16, 17, 18], procedure_blocks=1),
            doctor("Bo", "Derma", [16], [16]),
        ],
        [box("A1"), box("A2")],
    )
    draft = Draft(
        Preassignment({"A1": ("Cardiología",), "A2": ("Derma",)}),
        (
            Seat(MARKUP, MON, "A1", (16, 18), (17,)),
            Seat("Bo", MON, "A2", (16,)),
            Seat("Bo", TUE, "A1", (16,)),
        ),
        solver="highs",
        mips=3,
        notes=("The second layout was used.",),
    )
    params = Params()
    write_plan(tmp_path / "plan", clinic, draft, params)
    verdict = verify_plan(tmp_path / "plan", clinic, params)
    warnings = (Problem("availability.csv", "was widened.", (4,), value="<8:10>"),)
    bounds = Bounds(agenda=320, total=1600, free_quotas=2960)
    return PlanResult(clinic, params, warnings, score(clinic, params), draft, verdict, bounds)


@pytest.fixture
def broken(result):
    violations = (Violation("one_owner", "Box A1 has no owner."),)
    return replace(result, verdict=replace(result.verdict, violations=violations))


def test_summary_json(result, tmp_path):
    write_report(tmp_path / "report", result)
    assert json.loads((tmp_path / "report" / "summary.json").read_bytes()) == {
        "format": 1,
        "value": {"preassignment": 1200, "agenda": 280, "total": 1480},
        "bound": {"agenda": 320, "total": 1600, "free_quotas": 2960},
        "gap": {"agenda": 40 / 320, "total": 120 / 1600, "free_quotas": 0.5},
        "match_hours": {"specialty": 1.5, "corridor": 0.5, "floor": 0, "outlier": 0},
        "partial": False,
        "unseated": [],
        "solver": "highs",
        "mips": 3,
        "stopped_early": False,
        "steps": [],
        "counts": {"doctors": 2, "boxes": 2, "corridors": 1, "specialties": 2},
        "hours": {"consultation": 2, "procedure": 0.5},
        "one_box_all_week": {"doctors": 1, "out_of": 2},
        "one_box": {"bound": None, "trade": None},
        "notes": ["The second layout was used."],
        "warnings": ["availability.csv, row 4, value '<8:10>': was widened."],
    }


def test_a_repairs_report_says_what_changed_and_what_its_bounds_cover(result, tmp_path):
    first, *rest = result.draft.agenda
    earlier = (replace(first, box="=1+1"), *rest)
    baseline = Baseline("<2027>", result.hospital, result.draft.preassignment, earlier)
    repair = replace(result, baseline=baseline)
    write_report(tmp_path, repair)
    assert ReportData(repair).summary["replan"]["moved_doctor_days"] == 1
    assert ",Mon,moved,no,'=1+1,A1," in (tmp_path / "changes.csv").read_text(encoding="utf-8")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Co&lt;/b&gt; moves from box =1+1 to box A1 on Monday" in page
    assert "<2027>" not in page
    for text in (page, describe_summary(ReportData(repair).summary)):
        assert "a draft until it is published" in text
        assert "the price of not moving people" in text
    assert "a draft until it is published: 1 doctor to tell" in describe_summary(
        ReportData(repair).summary
    )
    assert "Doctors to tell of a change: 1." in page
    assert "The second layout was used." in page
    write_report(tmp_path, result)
    assert not (tmp_path / "changes.csv").exists()


def test_a_bound_of_zero_has_no_gap(result):
    assert ReportData(replace(result, bounds=Bounds(0, 1600, 2960))).summary["gap"]["agenda"] == 0


def test_every_report_is_written_and_repeats_its_bytes(result, tmp_path):
    """Sets of text come out in another order in each process."""
    (tmp_path / "result").write_bytes(pickle.dumps(result))
    script = (
        "import pathlib, pickle, sys, minga.report as r; here = pathlib.Path(sys.argv[1]); "
        "r.write_report(here / 'there', pickle.loads((here / 'result').read_bytes()))"
    )
    elsewhere = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Taipei", "LC_ALL": "C"}
    subprocess.run([sys.executable, "-c", script, tmp_path], env=elsewhere, check=True)
    write_report(tmp_path / "here", result)
    files = read_files(tmp_path / "here", ".")
    assert files == read_files(tmp_path / "there", ".")
    tops = {name.partition("/")[0] for name in files}
    assert tops == {"summary.json", "report.html", "doors.html", "plan.xlsx", "calendars"}
    assert not any(str(tmp_path).encode() in content for content in files.values())


def test_a_plan_that_failed_its_check_gets_no_report(broken, tmp_path):
    with pytest.raises(VerificationError):
        write_report(tmp_path / "report", broken)
    assert not (tmp_path / "report").exists()


def test_the_summary_in_the_terminal(result):
    assert describe_summary(ReportData(result).summary).splitlines() == [
        "Verified plan: 2 doctors, 2 boxes, 2 consultation hours and 0.5 procedure hours a week.",
        "Value: 1,480 (pre-assignment 1,200, agenda 280).",
        "Gap: within 7.50% of the best plan with these box counts; "
        "agenda within 12.50% of the best for this layout.",
        "Match of consultation hours: specialty 75.0%, corridor 25.0%, floor 0.0%, outlier 0.0%.",
        "One box all week: 1 of 2 doctors.",
        "Solver: HiGHS, 3 MIPs.",
        "Note: The second layout was used.",
    ]


def test_a_verdict_in_the_terminal(result, broken):
    assert describe_verdict(result.verdict).startswith("The plan keeps every rule.\nValue: 1,480")
    assert describe_verdict(broken.verdict).splitlines()[:2] == [
        "The plan failed its check, with 1 violation:",
        "  one_owner: Box A1 has no owner.",
    ]


def test_columns_align_wide_characters_and_leave_text_as_it_is(monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    monkeypatch.setenv("FORCE_COLOR", "1")
    long = "word " * 60 + "end"
    rows = [("Name", "Note"), ("心臟內科", "[bold]x[/bold] :smile:"), ("", long), ("Ana", "")]
    assert in_columns(rows).split("\n") == [
        "Name      Note",
        "心臟內科  [bold]x[/bold] :smile:",
        f"          {long}",
        "Ana",
    ]


def test_the_terminal_summary_loads_no_heavy_library():
    script = "import sys, minga.report.terminal; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "minga.report.terminal" in loaded
    assert not {"polars", "pandera", "pyomo", "docplex", "jinja2", "numpy", "babel", "rich"} & set(
        loaded
    )
