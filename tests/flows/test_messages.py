"""Errors and warnings are short in the terminal, and complete in a file."""

import pytest

from minga.flows.messages import ERRORS, WARNINGS
from tests.conftest import TABLES
from tests.workspaces import minga

SOUND = TABLES["availability.csv"]


def add_rows(root, rows):
    (root / "data/raw/availability.csv").write_text(SOUND + "".join(rows), encoding="utf-8")


def test_warnings_last_until_the_table_is_mended(unplanned, capsys):
    add_rows(unplanned, ["Ana,Wed,08:10,09:00,Cardiología\n"] * 200)
    assert minga(unplanned, "check") == 0
    said = capsys.readouterr().err
    assert "rows 7, 8, 9, 10, 11 and 195 more" in said
    assert f"2 warnings, listed in full in {WARNINGS}" in said
    assert len(said) < 600  # The 200 rows alone would take 900.
    assert ", ".join(map(str, range(7, 207))) in (unplanned / WARNINGS).read_text("utf-8")
    add_rows(unplanned, [])
    assert minga(unplanned, "check") == 0
    assert (capsys.readouterr().err, (unplanned / WARNINGS).exists()) == ("", False)


@pytest.mark.parametrize("writable", [True, False])
def test_every_error_of_a_flood_is_kept(unplanned, capsys, writable):
    add_rows(unplanned, (f"Ana,Wed,soon{n},09:00,Cardiología\n" for n in range(300)))
    if not writable:
        (unplanned / ERRORS.parent).write_text("in the way")
    assert minga(unplanned, "check") == 2
    whole = said = capsys.readouterr().err
    if writable:
        assert len(said.splitlines()) == 2
        assert str(ERRORS) in said
        whole = (unplanned / ERRORS).read_text("utf-8")
    assert all(f"'soon{n}'" in whole for n in range(300))
    add_rows(unplanned, [])
    assert minga(unplanned, "check") == 0
    assert not (unplanned / ERRORS).exists()
