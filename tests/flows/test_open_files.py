"""Commands while a workbook is open, with Windows's refusals simulated."""

import pytest

from minga.errors import UsageError
from minga.files import replace_folder, write_atomically
from minga.tasks.dvc import is_current
from minga.tasks.scenarios import output
from tests.windows import open_in_excel
from tests.workspaces import minga, outputs, shorten_a_shift


def test_a_refused_plan_says_close_it_and_is_never_delivered_by_another_command(planned, capsys):
    assert minga(planned, "publish", "first") == 0
    shorten_a_shift(planned)
    (planned / "data/report/notes.txt").write_bytes(b"mine")
    before = outputs(planned)
    with open_in_excel(planned / "data/report/plan.xlsx"):
        for command in ("replan", "plan"):
            assert minga(planned, command) == 2
            said = capsys.readouterr().err
            assert f"{planned / 'data/report'} cannot be replaced" in said
            assert "close it" in said
        assert minga(planned, "diff", "first") == 0
    assert minga(planned, "diff", "first") == 0
    assert outputs(planned) == before
    assert not is_current(planned)

    assert minga(planned, "plan") == 0
    assert outputs(planned) != before
    assert minga(planned, "verify") == 0
    assert [path.read_bytes() for path in planned.glob("data/edited/*/notes.txt")] == [b"mine"]


def test_an_open_file_keeps_its_content_and_its_folder(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    for folder in (old, new):
        folder.mkdir()
        (folder / "plan.xlsx").write_bytes(folder.name.encode())
    for held in (old, new):
        with open_in_excel(held / "plan.xlsx"), pytest.raises(UsageError, match="close it"):
            replace_folder(old, new)
    with open_in_excel(old / "plan.xlsx"), pytest.raises(UsageError, match="close it"):
        write_atomically(old / "plan.xlsx", "other")
    assert [path.read_bytes() for path in sorted(tmp_path.glob("*/*"))] == [b"new", b"old"]


def test_an_open_scenario_keeps_all_the_last_results(tmp_path):
    def write(content):
        files = dict.fromkeys(("plan/agenda.csv", "report/plan.xlsx"), content)
        output.write_results(tmp_path, {"01-base": files}, content)

    write(b"old")
    held = open_in_excel(tmp_path / "01-base/report/plan.xlsx")
    with held, pytest.raises(UsageError, match="close it"):
        write(b"new")
    assert [path.read_bytes() for path in tmp_path.rglob("[!.]*.*")] == [b"old"] * 3
