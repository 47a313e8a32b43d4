import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from minga.tasks.archive import list_published, restore
from minga.tasks.workspace import locked
from tests.tasks.archive.support import git
from tests.workspaces import minga, outputs, shell

MISHAPS = (sys.executable, str(Path(__file__).with_name("mishaps.py")))
MOMENTS = {  # Python's audit events, and whether the plan is published by then.
    "os.rename .tmp": False,
    "os.rename publishing.json": False,
    "open plan-2028/files.dvc": False,
    "open plan-2028/files/data/plan": False,
    "subprocess.Popen update-ref": False,
    "subprocess.Popen reset": True,
    "open remote/files": True,
}


def copies(published, names):
    return [shutil.copytree(published, published.with_name(name)) for name in names]


def assert_recovers(root, plan, made):
    assert outputs(root) == plan
    assert [found.name for found in list_published(root)] == ["2027", "2028"][: 1 + made]
    assert minga(root, "publish", "2028") == (2 if made else 0)
    assert git(root, "status", "--porcelain") == ""
    for name in ("2027", "2028"):
        restore(root, name, root / name)
        assert outputs(root / name) == plan


@pytest.fixture
def revised(published):
    """It has something new to store, and to push."""
    with (published / "params.yaml").open("a") as settings:
        settings.write("# For 2028.\n")
    return published


@pytest.mark.skipif(sys.platform != "linux", reason="forks a process that has loaded DVC")
def test_a_kill_at_any_step_loses_nothing(revised):
    roots = copies(revised, (moment.replace("/", "|") for moment in MOMENTS))
    ended = shell(revised, *MISHAPS, "kill", *roots, check=True)
    assert ended.stdout.split() == [str(-signal.SIGKILL)] * len(roots), ended.stderr
    staged = shutil.copytree(revised.with_name("subprocess.Popen update-ref"), revised / "../s")
    git(staged, "commit", "--all", "--message", "Commit what the killed command staged")
    assert_recovers(staged, outputs(revised), made=True)
    for root, made in zip(roots, MOMENTS.values(), strict=True):
        assert_recovers(root, outputs(revised), made)


def test_a_full_disk_loses_nothing(revised, tmp_path):
    apart = ("unshare", "--map-root-user", "--mount")
    probe = (*apart, "mount", "-t", "tmpfs", "tmpfs", tmp_path)
    if not shutil.which("unshare") or shell(tmp_path, *probe).returncode:
        pytest.skip("this system does not let a user mount a small disk")
    roots = copies(revised, ("0", "80", "160"))
    ended = shell(revised, *apart, *MISHAPS, "full", *roots, check=True)
    statuses = ended.stdout.split()
    assert statuses[0] == "1" and "No space left" in ended.stderr
    assert "Traceback" not in ended.stderr
    for root, status in zip(roots, statuses, strict=True):
        assert_recovers(root, outputs(revised), made=status == "0")


def test_a_second_command_is_turned_away_and_reading_goes_on(published, capsys):
    with locked(published), ThreadPoolExecutor(1) as other:
        assert other.submit(minga, published, "publish", "2028").result() == 2
        assert other.submit(minga, published, "history").result() == 0
    assert "Another Minga command" in capsys.readouterr().err
    assert_recovers(published, outputs(published), made=False)


def test_a_git_command_at_work_stops_it_cleanly(published, capsys):
    (published / ".git/index.lock").touch()
    assert minga(published, "publish", "2028") == 1
    assert "index.lock" in capsys.readouterr().err
    (published / ".git/index.lock").unlink()
    assert minga(published, "history") == 0
    assert not (published / "data/.work/publishing.json").exists()
    assert_recovers(published, outputs(published), made=False)
