"""A capacity result's folder: its scenarios run as they are, and a user's files there are safe."""

import json
import shutil
from pathlib import Path

import pytest
from openpyxl import Workbook

import minga
from minga.questions.capacity import find_capacity
from minga.report.capacity import require_room
from minga.tasks.archive import read_files
from minga.tasks.capacity import todays_baseline
from minga.tasks.scenarios import prepare_job, read_scenarios
from tests.workspaces import edit

pytestmark = pytest.mark.slow

FORMAT_1 = Path(__file__).parents[1] / "fixtures/capacity-format-1"
OUT = "data/capacity"


@pytest.fixture
def stored(tmp_path):
    """A workspace's tables, with what format 1 wrote for them. Never make it again."""
    return shutil.copytree(FORMAT_1, tmp_path / "w")


@pytest.fixture(scope="module")
def found():
    return minga.capacity(FORMAT_1 / "data/raw")


def run_scenario(root, entry):
    file = root / OUT / entry["scenario"]
    (scenario,) = read_scenarios(file).values()
    job = prepare_job(scenario, root, file.parent)
    assert job.baseline.violations == ()
    return minga.plan(job.hospital, job.params, job.baseline)


def run_scenarios(root):
    """Check that each has its boxes, and count them."""
    summary = json.loads((root / OUT / "capacity.json").read_bytes())
    for step in (summary["fewest"], *summary["levelled"]):
        assert len(run_scenario(root, step).hospital.boxes) == step["boxes"]
    for transfer in summary["transfers"]:
        owners = list(run_scenario(root, transfer).draft.preassignment.owners.values())
        assert owners.count((transfer["taker"],)) == transfer["min_boxes"]
        assert owners.count((transfer["giver"],)) == transfer["max_boxes"]
    return 1 + len(summary["levelled"]) + len(summary["transfers"])


def keeps(old, new):
    """Whether JSON still has every key that it had, with a value of the same kind."""
    if isinstance(old, dict):
        return all(key in new and keeps(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(keeps, old, new))
    return isinstance(new, int | float) if isinstance(old, int | float) else type(new) is type(old)


def test_format_1_is_still_what_is_written(found):
    """Three hold a box at 10:00 on Monday, Beto for his setup. So Cata moves by half an hour."""
    old, new = json.loads((FORMAT_1 / OUT / "capacity.json").read_bytes()), found.summary
    assert keeps(old, new)
    assert (new["format"], new["fewest"]["boxes"], new["fewest"]["bound"]) == (1, 3, 3)
    assert new["levelled"][0]["changes"] == [{"doctor": "Cata", "day": "Mon", "minutes": 30}]
    assert new["specialties"] == old["specialties"]
    page = (FORMAT_1.parents[2] / "docs/capacity.md").read_text(encoding="utf-8")
    entries = new["fewest"], *(new[key][0] for key in ("levelled", "specialties", "transfers"))
    assert [key for entry in (new, *entries) for key in entry if f"`{key}`" not in page] == []


def test_scenarios_of_format_1_still_run(stored):
    assert run_scenarios(stored) == 3


def test_scenarios_run_for_a_mapped_workbook_with_dates_and_odd_names(tmp_path):
    """Eye's one box may close, since the default min_boxes counts as 0."""
    heart, skin = "a: {b} #1", "=yes"
    book = Workbook()
    book.active.title = "availability"
    for row in (
        ("nama", "day", "start", "end", "specialty", "weeks"),
        ("007", "Mon", "08:00", "11:00", heart, ""),
        ("null", "Mon", "08:00", "10:00", heart, ""),
        ('O\'Neil, "王"', "Mon", "10:00", "12:00", heart, "odd"),
        ("Dora", "Tue", "08:00", "12:00", skin, ""),
        ("Eva", "Tue", "08:00", "09:00", skin, "1st|3rd"),
        ("Flo", "Wed", "08:00", "09:00", "Eye", ""),
    ):
        book.active.append(row)
    sheet = book.create_sheet("boxes")
    sheet.append(("box", "corridor"))
    for row in (("010", "1"), ("1e3", "1"), ("no", "B"), ("8:30", "B")):
        sheet.append(row)
    for cell in book.active["E"]:
        cell.data_type = "s"
    (tmp_path / "data/raw").mkdir(parents=True)
    book.save(tmp_path / "data/raw/hospital.xlsx")
    settings = "language: es\naliases: {headings: {nama: doctor}}\nmoves: {start: auto}\n"
    (tmp_path / "params.yaml").write_text(settings, encoding="utf-8")
    made = minga.capacity(tmp_path / "data/raw", minga.read_params(tmp_path / "params.yaml"))
    assert [step.boxes for step in made.levelled] == [2]
    made.save(tmp_path / OUT)
    assert run_scenarios(tmp_path) == 2


def test_a_run_replaces_the_last_one_and_spares_a_users_scenario(stored, found, tmp_path):
    mine = {"scenarios/mine.yaml": b"scenarios: {a: }"}
    (stored / OUT / "scenarios/mine.yaml").write_bytes(mine["scenarios/mine.yaml"])
    require_room(stored / OUT)
    unlevelled = minga.Capacity(**vars(found) | {"levelled": ()})
    unlevelled.save(stored / OUT)
    unlevelled.save(tmp_path / "new")
    assert read_files(stored / OUT, ".") == read_files(tmp_path / "new", ".") | mine
    assert not (stored / OUT / "plans/2-boxes").exists()


@pytest.mark.parametrize("name", ["scenarios/2-boxes.yaml", "capacity.html"])
def test_an_edited_file_or_a_users_own_in_the_way_stops_all_writing(stored, found, name):
    (stored / OUT / name).write_bytes(b"mine")
    before = read_files(stored, ".")
    for attempt in (require_room, found.save):
        with pytest.raises(minga.UsageError, match=name):
            attempt(stored / OUT)
    assert read_files(stored, ".") == before


def test_as_planned_is_the_current_plan_while_it_fits_the_tables(stored, caplog):
    params = minga.Params()
    assert todays_baseline(stored, params) is None
    shutil.copytree(stored / OUT / "plans/transfer-1", stored / "data/plan")
    current = todays_baseline(stored, params)
    found = find_capacity(stored / "data/raw", params, baseline=current)
    assert [(need.boxes, need.planned) for need in found.specialties] == [(3, 7), (1, 4)]
    edit(stored / "data/raw/availability.csv", "Eva,Tue", "Eva,Wed")
    assert todays_baseline(stored, params) is None
    assert "data/plan is no full plan for today's inputs" in caplog.text
