"""Absences, closures, effective dates and `minga on`, through the commands."""

import json
from datetime import UTC, date, datetime

import pytest

from minga.flows.plan import plan
from minga.flows.serving.drafts import effective_date
from minga.params import Params
from tests.minga.replanning.diary.clinic import csv_rows
from tests.workspaces import edit, minga, shell


def write(root, table, text):
    (root / "data/raw" / f"{table}.csv").write_text(text + "\n", encoding="utf-8")


def diary(root, first="", end="9"):
    return [row for row in csv_rows(root / "data/plan/diary.csv") if first <= row["date"] < end]


def box_of(root, doctor, when):
    return next(row["box"] for row in diary(root, when) if row["doctor"] == doctor)


def asked(capsys, root, *arguments):
    capsys.readouterr()
    assert minga(root, *arguments, "--json") == 0
    return json.loads(capsys.readouterr().out)


def test_absences_closures_and_holidays_rerun_no_search(planned, capsys):
    usual = box_of(planned, "Ana", "2027-03-02")
    write(planned, "absences", "doctor,first_date\nBeto,2027-03-08")
    write(planned, "closures", f"box,first_date\n{usual},2027-03-02")
    edit(planned / "params.yaml", "closed: []", "closed: [2027-03-15]")
    assert plan(planned) == ["ingest", "diary", "report"]
    assert shell(planned, "dvc", "status", "--quiet").returncode == 0
    assert diary(planned, "2027-03-15", "2027-03-16") == []
    assert {row["doctor"] for row in diary(planned, "2027-03-08", "2027-03-09")} == {"Ana", "Cata"}
    (notice,) = csv_rows(planned / "data/report/changes.csv")
    assert (notice["doctor"], notice["change"], notice["old_box"]) == ("Ana", "closure", usual)
    assert notice["new_box"] == box_of(planned, "Ana", "2027-03-02") != usual
    assert minga(planned, "verify") == 0

    write(planned, "closures", "corridor,first_date\nB,2027-03-01")
    assert (minga(planned, "verify"), minga(planned, "plan")) == (4, 3)
    assert "On 2027-03-01" in capsys.readouterr().err


def test_the_past_is_never_rewritten(planned, capsys):
    assert minga(planned, "on", "2027-03-01") == 2
    assert minga(planned, "publish", "one") == 0
    first = diary(planned)
    table = planned / "data/raw/availability.csv"
    edit(table, "Beto", "Dora")
    assert minga(planned, "replan", "--effective", "2027-04-01") == 0
    assert minga(planned, "publish", "two") == 0
    second = diary(planned)
    edit(table, "Dora", "Eli")
    assert minga(planned, "plan", "--fresh", "--effective", "2027-08-01") == 0
    assert diary(planned, end="2027-04") == [row for row in first if row["date"] < "2027-04"]
    assert diary(planned, end="2027-08") == [row for row in second if row["date"] < "2027-08"]
    assert {row["doctor"] for row in diary(planned, "2027-08")} == {"Ana", "Cata", "Eli"}
    assert minga(planned, "verify") == 0

    plans = asked(capsys, planned, "history")["plans"]
    assert [each["effective"] for each in plans] == ["2027-01-01", "2027-04-01"]
    for when, flags, name, doctor in (
        ("2027-03-01", [], "one", "Beto"),
        ("2027-08-02", [], "two", "Dora"),
        ("2027-08-02", ["--current"], None, "Eli"),
    ):
        box = box_of(planned, doctor, "")
        answer = asked(capsys, planned, "on", when, "--box", box, *flags)
        assert (answer["plan"], [row["doctor"] for row in answer["entries"]]) == (name, [doctor])
    assert len(asked(capsys, planned, "on", "2027-03-02", "--free", "9:00", "10:00")["free"]) == 1
    assert minga(planned, "on", "2027-03-01", "--doctor", "Dora") == 2
    assert asked(capsys, planned, "audit", "two")["outcome"] == "reproduced"


@pytest.mark.parametrize(
    ("now", "days", "expected"),
    [
        (datetime(2027, 3, 2, 1, tzinfo=UTC), 1, date(2027, 3, 2)),  # Still 1 March in Santiago.
        (datetime(2027, 3, 2, 1, tzinfo=UTC), None, None),
        (datetime(2026, 12, 1, tzinfo=UTC), 1, None),
        (datetime(2028, 2, 1, tzinfo=UTC), 1, date(2027, 12, 31)),
    ],
)
def test_a_served_draft_holds_from_the_next_day(now, days, expected):
    params = Params.model_validate({"schedule": {"effective_days": days}})
    assert effective_date(params, now) == expected
