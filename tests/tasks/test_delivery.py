import sys

import pytest

from minga.errors import UsageError
from minga.tasks.workspace import deliver, locked
from minga.tasks.workspace.delivery import finish_delivery
from tests.windows import open_in_excel
from tests.workspaces import outputs, shell

DIE_AT_RENAME = """
import itertools, os, sys
from pathlib import Path
from minga.tasks.workspace import deliver
renames, rename = itertools.count(1), Path.rename
Path.rename = lambda *paths: os._exit(9) if next(renames) == int(sys.argv[1]) else rename(*paths)
deliver(Path(), Path("new"))
"""


def pair(root, text):
    for name in ("plan", "report"):
        (root / "new" / name).mkdir(parents=True)
        (root / "new" / name / "file").write_text(text)
    return root / "new"


def texts(root):
    return sorted(outputs(root).values())


@pytest.fixture
def root(tmp_path):
    (tmp_path / ".dvc").mkdir()
    with locked(tmp_path):
        deliver(tmp_path, pair(tmp_path, "old"))
    return tmp_path


@pytest.mark.parametrize("rename", range(1, 6))
def test_after_a_kill_the_next_command_finds_a_matching_pair(root, rename):
    pair(root, "new")
    assert shell(root, sys.executable, "-c", DIE_AT_RENAME, str(rename)).returncode == 9
    assert len(set(texts(root))) <= 1
    with locked(root):
        assert texts(root) == [b"old" if rename == 1 else b"new"] * 2
    assert not (root / "data/edited").exists()


def test_a_folder_that_cannot_be_moved_leaves_the_old_pair(root):
    with open_in_excel(root / "data/report/file"), pytest.raises(PermissionError):
        deliver(root, pair(root, "new"))
    assert texts(root) == [b"old"] * 2
    finish_delivery(root)
    assert texts(root) == [b"old"] * 2
    deliver(root, root / "new")
    assert texts(root) == [b"new"] * 2


def test_a_delivery_killed_half_way_waits_for_the_file_to_be_closed(root):
    pair(root, "new")
    assert shell(root, sys.executable, "-c", DIE_AT_RENAME, "3").returncode == 9
    held = open_in_excel(root / "data/report/file")
    with held, pytest.raises(UsageError, match="close it"), locked(root):
        pass
    with locked(root):
        assert texts(root) == [b"new"] * 2


def test_each_edit_gets_a_copy_of_its_own(root):
    for note in ("first", "second"):
        (root / "data/plan/notes.txt").write_text(note)
        deliver(root, pair(root, "new"))
    kept = sorted(root.glob("data/edited/*/notes.txt"))
    assert [path.read_text() for path in kept] == ["first", "second"]
