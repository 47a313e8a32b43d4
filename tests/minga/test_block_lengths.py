"""Every block length, with setups of 0 to 2 blocks, from files to the verifier."""

import csv

import pytest

import minga

pytestmark = pytest.mark.slow

TABLES = {
    "availability": "doctor,day,start,end,procedures\nAna,Mon,08:00,10:00,no\n"
    "Ana,Tue,08:00,10:00,yes\nBeto,Mon,{beto},13:00,no\nCata,Mon,08:00,13:00,no\n",
    "doctors": "doctor,specialty,procedure_blocks\nAna,X,1\nBeto,X,0\nCata,Y,0\n",
    "boxes": "box,corridor,floor,owners\nA1,A,1,X\nB1,B,1,Y\nB2,B,1,Y\n",
}


def planned(folder, minutes, setup, pause):
    """Beto comes `pause` blocks after Ana leaves, and their specialty owns one box."""
    start = "{:02}:{:02}".format(*divmod(600 + pause * minutes, 60))
    (folder / "raw").mkdir()
    for name, text in TABLES.items():
        (folder / f"raw/{name}.csv").write_text(text.format(beto=start))
    params = minga.Params(week={"block_minutes": minutes}, rules={"setup_blocks": setup})
    plan = minga.plan(folder / "raw", params)
    plan.save(folder)
    assert not minga.verify(folder / "plan", folder / "raw", params).violations
    with (folder / "plan/agenda.csv").open(encoding="utf-8-sig") as file:
        monday = [row for row in csv.DictReader(file) if row["day"] == "Mon"]
    times = [(row["start"], row["end"]) for row in monday]
    assert times == [("08:00", "10:00"), (start, "13:00"), ("08:00", "13:00")]
    return plan.summary, [row["box"] for row in monday]


@pytest.mark.parametrize("setup", [0, 1, 2])
@pytest.mark.parametrize("minutes", [15, 20, 30, 60])
def test_a_pause_as_long_as_the_setup_lets_two_share_a_box(tmp_path, minutes, setup):
    summary, boxes = planned(tmp_path, minutes, setup, pause=setup)
    block = minutes / 60
    hours = (4 - block) + (3 - setup * block) + 5  # Ana, Beto and Cata
    assert boxes[:2] == ["A1", "A1"]
    assert summary["hours"] == pytest.approx({"consultation": hours, "procedure": block}, abs=1e-5)
    assert summary["match_hours"]["specialty"] == pytest.approx(hours, abs=1e-5)
    assert summary["value"]["agenda"] == 80 * round(hours / block)


@pytest.mark.parametrize("minutes", [15, 20, 30, 60])
def test_a_pause_one_block_shorter_sends_one_to_another_corridor(tmp_path, minutes):
    summary, boxes = planned(tmp_path, minutes, setup=1, pause=0)
    assert boxes[0] != boxes[1] == "A1"  # Ana's two hours count for less than Beto's three.
    expected = {"specialty": 10 - minutes / 60, "corridor": 0, "floor": 2, "outlier": 0}
    assert summary["match_hours"] == pytest.approx(expected, abs=1e-5)
