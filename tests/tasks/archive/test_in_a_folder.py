"""Workspaces as folders of a team's own repository."""

import shutil

from minga.tasks.archive import list_published, read_files, restore
from tests.conftest import make_workspace
from tests.tasks.archive.support import clone, dvc, git, hire, printed, set_remote
from tests.workspaces import minga


def test_two_workspaces_share_a_repository_and_a_plans_name(tmp_path, prefect_server, capsys):
    top = tmp_path / "team"
    git(tmp_path, "init", "--quiet", "team")
    north, south = make_workspace(top / "norte"), make_workspace(top / "sites/año [sur]")
    assert "a folder of the git repository" in capsys.readouterr().out
    assert list(top.glob("*/**/.git")) == []
    hire(south, "Dora")
    set_remote(south, tmp_path / "remote")
    for root in (north, south):
        assert minga(root, "plan") == minga(root, "publish", "2027") == 0
    assert git(top, "status", "--porcelain") == ""
    (plan,) = printed(capsys, south, "history")[1]["plans"]
    assert git(top, "tag").splitlines() == ["norte/2027", plan["tag"]]
    assert git(south, "check-attr", "merge", "dvc.lock").endswith("minga-generated")

    fresh = clone(top, tmp_path / "clone") / "sites/año [sur]"
    dvc(fresh, "pull")
    assert read_files(fresh, "data/raw") == read_files(south, "data/raw")

    shutil.move(north, top / "renamed")
    git(top, "add", ".")
    git(top, "commit", "--message", "Rename the folder")
    assert [plan.name for plan in list_published(top / "renamed")] == ["2027"]
    restore(top / "renamed", "2027", tmp_path / "copy")
    assert b"Dora" not in (tmp_path / "copy/data/raw/availability.csv").read_bytes()


def test_a_folder_that_git_ignores_gets_its_own_repository(tmp_path, capsys):
    git(tmp_path, "init", "--quiet")
    (tmp_path / ".gitignore").write_text("/scratch/\n")
    assert minga(tmp_path, "init", "scratch/w") == 0
    assert "gets its own" in capsys.readouterr().out
    assert (tmp_path / "scratch/w/.git").is_dir()


def test_an_empty_clone_becomes_the_workspace(tmp_path):
    git(tmp_path, "init", "--quiet")
    git(tmp_path, "config", "pull.rebase", "true")
    assert minga(tmp_path, "init", ".") == 0
    assert git(tmp_path, "config", "pull.rebase") == "true"
    assert git(tmp_path, "config", "merge.autostash") == "true"
