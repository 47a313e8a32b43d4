"""Workspaces that releases made, in the hands of this one."""

import shutil
from pathlib import Path

import pytest

from minga.tasks.archive import read_files
from tests.tasks.archive.support import clone, dvc, git, printed
from tests.workspaces import edit, minga, outputs

FORMAT_1 = Path(__file__).parents[2] / "fixtures/format-1"


@pytest.fixture
def released(tmp_path):
    shutil.unpack_archive(FORMAT_1 / "remote.zip", tmp_path / "remote")
    return clone(FORMAT_1 / "git.bundle", tmp_path / "workspace")


def whereabouts(capsys, root):
    return [plan["data"] for plan in printed(capsys, root, "history")[1]["plans"]]


def test_two_clones_migrate_by_themselves_and_the_tables_travel(released, prefect_server):
    other = clone(released, released.with_name("other"))
    for root, start in ((released, "10:00"), (other, "11:00")):
        assert minga(root, "restore", "2027 rev 2") == 0
        edit(root / "data/raw/availability.csv", "D2,Mon,09:00", f"D2,Mon,{start}")
        assert minga(root, "replan") == 0
    assert minga(released, "publish", "2027 rev 3") == 0
    assert git(released, "status", "--porcelain") == ""

    pointer = (other / "inputs.dvc").read_bytes()
    git(other, "pull")
    assert (other / "inputs.dvc").read_bytes() == pointer
    assert git(other, "stash", "list") == ""
    assert minga(other, "publish", "2027 rev 4") == 2

    fresh = clone(released, released.with_name("fresh"))
    dvc(fresh, "pull")
    assert read_files(fresh, "data/raw") == read_files(released, "data/raw")
    assert outputs(fresh) == outputs(released)


@pytest.mark.slow
def test_its_old_tags_become_safe(released, capsys):
    assert whereabouts(capsys, released) == ["remote", "remote"]
    dvc(released, "pull")
    assert whereabouts(capsys, released) == ["cache", "cache"]
    git(released, "checkout", "--quiet", "2027")
    git(released, "add", ".")
    assert git(released, "status", "--porcelain") == ""

    dvc(released, "gc", "--workspace", "--cloud", "--force")
    assert whereabouts(capsys, released) == ["cache", "spare"]
    shutil.rmtree(released / ".dvc/cache/minga-spares")
    assert whereabouts(capsys, released) == ["cache", "gone"]
    assert minga(released, "history") == 0
    assert "The data of 2027 rev 2 is gone" in capsys.readouterr().out
    shutil.rmtree(released.with_name("remote"))
    assert whereabouts(capsys, released) == ["cache", "unreachable"]


def test_its_plans_have_no_diary_and_say_who_was_where(released, capsys):
    status, answer = printed(capsys, released, "on", "2027-03-15", "--doctor", "D2")
    assert (status, answer["plan"], answer["effective"]) == (0, "2027 rev 2", "2027-01-01")
    assert (answer["entries"][0]["doctor"], answer["entries"][0]["start"]) == ("D2", "09:00")


def test_a_year_with_a_calendar_and_an_edit_opens_whole(tmp_path, capsys, prefect_server):
    fixture = FORMAT_1.with_name("format-1-dated")
    shutil.unpack_archive(fixture / "remote.zip", tmp_path / "remote")
    root = clone(fixture / "git.bundle", tmp_path / "workspace")

    def answer(day, doctor):
        found = printed(capsys, root, "on", day, "--doctor", doctor)[1]
        return found["plan"], [entry["box"] for entry in found["entries"] if entry["box"]]

    assert answer("2027-02-08", "D2") == answer("2027-02-15", "D2") == ("2027", [])
    (plan, (june,)), (_, (july,)) = answer("2027-06-07", "D1"), answer("2027-07-05", "D1")
    assert (plan, june, july) == ("2027 works", "B1", "A1")
    assert answer("2027-09-01", "D3")[1] != answer("2027-09-08", "D3")[1]

    status, found = printed(capsys, root, "audit", "2027 edited")
    assert (status, found["reading_changed"], found["same_plan"]) == (0, False, True)
    assert minga(root, "restore", "2027 edited") == 0
    diary = (root / "data/plan/diary.csv").read_bytes()
    assert minga(root, "replan", "--effective", "2027-10-04") == 0
    assert (root / "data/plan/diary.csv").read_bytes() == diary
