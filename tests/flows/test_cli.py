"""Each command's words and exit status."""

import shutil

import pytest

from minga.ingest import COLUMNS
from tests.build import SAMPLE
from tests.workspaces import edit, minga, outputs, shell


def test_version(tmp_path):
    assert shell(tmp_path, "minga", "--version").stdout.startswith("minga 0.")


def test_init_copies_the_sample_and_keeps_it_out_of_git(tmp_path):
    assert minga(tmp_path, "init", "w") == 0
    root = tmp_path / "w"
    assert (root / "data/raw/boxes.csv").read_bytes() == (SAMPLE / "boxes.csv").read_bytes()
    assert minga(root, "check") == 0
    assert shell(root, "git", "check-ignore", "data/raw/boxes.csv").returncode == 0
    assert shell(root, "dvc", "config", "core.analytics").stdout.strip() == "false"


def test_an_empty_workspace_has_templates_and_asks_for_tables(tmp_path, capsys):
    assert minga(tmp_path, "init", ".", "--empty") == 0
    assert {path.stem for path in tmp_path.glob("templates/*.csv")} == set(COLUMNS)
    assert shell(tmp_path, "git", "check-ignore", "templates/hospital.xlsx").returncode == 0
    assert (tmp_path / "templates/hospital.xlsx").is_file()
    assert minga(tmp_path, "check") == 2
    assert "availability.csv: is missing" in capsys.readouterr().err


@pytest.mark.parametrize("target", [".", "params.yaml"])
def test_init_overwrites_nothing(tmp_path, target):
    (tmp_path / "params.yaml").write_text("mine")
    assert minga(tmp_path, "init", target) == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("command", ["check", "plan", "verify"])
def test_outside_a_workspace_nothing_is_written(tmp_path, capsys, command):
    assert minga(tmp_path, command) == 2
    assert "minga init" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["check", "plan"])
def test_faults_in_settings_and_tables_come_at_once(planned, capsys, command):
    before = outputs(planned)
    (planned / "params.yaml").write_text("solver:\n  efort: quick\n")
    edit(planned / "data/raw/availability.csv", "Beto,Mon", "Beto,Someday")
    assert minga(planned, command) == 2
    said = capsys.readouterr().err
    assert "Did you mean effort?" in said
    assert "availability.csv, row 4, column day" in said
    assert outputs(planned) == before


@pytest.mark.parametrize("command", ["check", "plan"])
def test_with_no_plan_possible_the_day_and_time_are_named(planned, capsys, command):
    before = outputs(planned)
    (planned / "data/raw/boxes.csv").write_text("box,corridor\nA1,A\nB1,B\n")
    assert minga(planned, command) == 3
    assert "Monday 09:00" in capsys.readouterr().err
    assert outputs(planned) == before


def test_a_missing_input_folder_is_named(planned, capsys):
    shutil.rmtree(planned / "data/raw")
    assert minga(planned, "plan") == 2
    assert "raw" in capsys.readouterr().err


def test_verify_names_the_rule_that_an_edit_breaks(planned, capsys):
    shutil.copytree(planned / "data/plan", planned / "mine")
    edit(planned / "mine/agenda.csv", "08:00", "08:30")
    assert minga(planned, "verify", "mine") == 4
    assert "availability: " in capsys.readouterr().out
    assert minga(planned, "verify", "nowhere") == 2


def test_a_stage_says_what_it_lacks(unplanned, capsys):
    assert minga(unplanned, "stage", "agenda") == 2
    assert "hospital.json" in capsys.readouterr().err
    assert minga(unplanned, "stage", "lunch") == 2
