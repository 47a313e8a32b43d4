import shutil
from datetime import UTC, datetime
from types import SimpleNamespace

import pytest

from minga.errors import UsageError
from minga.tasks.archive import (
    MissingDataError,
    RemoteUnavailableError,
    list_published,
    publishing,
    read_files,
    restore,
)
from minga.tasks.transient import is_worth_retrying
from tests.tasks.archive.support import clone, git, printed, set_remote
from tests.workspaces import edit, minga, outputs, shell, shorten_a_shift


def test_git_holds_no_staff_data_and_dvc_holds_it_all(published, tmp_path):
    everything = git(published, "log", "--all", "--patch", "--text")
    assert "manifest.json" in everything
    assert not [
        word for word in ("Ana,", '"Ana', "Beto", "Cata", 'warnings"') if word in everything
    ]
    assert git(published, "status", "--porcelain") == ""
    git(published, "fsck", "--strict")
    restore(published, "2027", tmp_path / "copy")
    assert outputs(tmp_path / "copy") == outputs(published)
    inputs = ("data/raw", "params.yaml")
    assert read_files(tmp_path / "copy", *inputs) == read_files(published, *inputs)


def test_history_keeps_the_order_of_publishing_within_one_second(planned, monkeypatch, capsys):
    clock = SimpleNamespace(now=lambda _: datetime(2026, 12, 1, tzinfo=UTC))
    monkeypatch.setattr(publishing, "datetime", clock)
    assert printed(capsys, planned, "history") == (0, {"format": 1, "plans": []})
    names = ["año-2027", "2027 rev 2", "--force/../x"]
    for name in names:
        assert minga(planned, "publish", "--", name) == 0
    plans = printed(capsys, planned, "history")[1]["plans"]
    assert [plan["name"] for plan in plans] == names
    assert (plans[0]["value"]["total"], plans[0]["match"]) == (5060, 1)
    assert minga(planned, "history") == 0
    row = capsys.readouterr().out.splitlines()[1].split()
    assert row[:2] + row[-3:] == ["año-2027", "2026-12-01", "5,060", "0.00%", "100.0%"]
    with pytest.raises(UsageError, match="año-2027, 2027 rev 2"):
        restore(planned, "2028", planned / "copy")


def test_no_name_or_tag_is_overwritten(published, capsys):
    git(published, "tag", "mine")
    git(published, "tag", "old/one")
    before = git(published, "show-ref")
    for name in ("2027", "mine", "MINE", "old"):
        assert minga(published, "publish", name) == 2
        assert "never overwritten" in capsys.readouterr().err
    assert git(published, "show-ref") == before


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (shorten_a_shift, "out of date"),
        (lambda root: edit(root / "params.yaml", "own_box: 50", "own_box: 51"), "out of date"),
        (lambda root: edit(root / "data/report/summary.json", "5060", "9060"), "out of date"),
        (lambda root: edit(root / "data/plan/agenda.csv", "08:00", "08:30"), "by hand"),
        (lambda root: shutil.rmtree(root / "data/plan"), "no verified plan"),
    ],
)
def test_only_the_planners_plan_for_todays_inputs_is_published(planned, capsys, change, cause):
    change(planned)
    assert minga(planned, "publish", "2027") == 2
    error = capsys.readouterr().err
    assert cause in error and "Run `minga plan`" in error
    assert list_published(planned) == []


def test_a_table_saved_while_publishing_is_noticed(planned, monkeypatch):
    def read_after_a_save(root, *parts):
        if parts == (".",):
            shorten_a_shift(planned)
        return read_files(root, *parts)

    monkeypatch.setattr(publishing, "read_files", read_after_a_save)
    with pytest.raises(UsageError, match="out of date"):
        publishing.publish(planned, "2027")


def test_the_users_work_hooks_and_signing_stay_out_of_it(published):
    (published / "notes.txt").write_text("mine")
    git(published, "add", "notes.txt")
    edit(published / ".gitignore", "/data/", "/data/\n*.bak")
    for setting in ("commit.gpgSign", "tag.gpgSign", "user.useConfigOnly", "core.autocrlf"):
        git(published, "config", setting, "true")
    (published / ".git/hooks").mkdir(exist_ok=True)
    for hook in ("pre-commit", "reference-transaction"):
        (published / ".git/hooks" / hook).write_text("#!/bin/sh\nexit 1\n")
        (published / ".git/hooks" / hook).chmod(0o755)
    assert minga(published, "publish", "2028") == 0
    committed = git(published, "show", "--name-only", "--format=", "HEAD").splitlines()
    assert {path.rpartition("/")[0] for path in committed} == {"published/plan-2028"}
    assert git(published, "diff", "--cached", "--name-only") == "notes.txt"
    assert git(published, "diff", "--name-only") == ".gitignore"


def test_it_works_where_git_ignores_dvc_lock(planned, tmp_path):
    edit(planned / ".dvc/config", "[core]", "[core]\n    no_scm = true")
    edit(planned / ".gitignore", "/data/", "/dvc.lock\n/data/*\n!/data/raw/")
    set_remote(planned, tmp_path / "remote")
    assert minga(planned, "publish", "2027") == 0
    assert git(planned, "ls-files", "dvc.lock", "data") == ""
    assert restore(clone(planned, tmp_path / "clone"), "2027", tmp_path / "copy").name == "2027"


def test_a_folder_that_git_ignores_is_refused(planned, capsys):
    edit(planned / ".gitignore", "/data/", "/data/\npublished/")
    assert minga(planned, "publish", "2027") == 2
    assert ".gitignore:3" in capsys.readouterr().err


def test_after_a_failed_push_plain_dvc_keeps_and_carries_the_data(planned, tmp_path, caplog):
    (tmp_path / "share").write_text("a file, where the remote's folder should be")
    set_remote(planned, tmp_path / "share/remote")
    assert minga(planned, "publish", "2027") == 0
    assert "Run `dvc push`" in caplog.text
    before = outputs(planned)
    shorten_a_shift(planned)
    assert minga(planned, "plan") == 0
    (tmp_path / "share").unlink()
    shell(planned, "dvc", "gc", "--workspace", "--force", check=True)
    shell(planned, "dvc", "push", check=True)
    fresh = clone(planned, tmp_path / "clone")
    shell(fresh, "dvc", "pull", "published/plan-2027/files.dvc", check=True)
    assert outputs(fresh / "published/plan-2027/files") == before


def test_dvc_pull_completes_a_clone(published, tmp_path):
    fresh = clone(published, published.with_name("clone"))
    shell(fresh, "dvc", "pull", check=True)
    assert outputs(fresh) == outputs(fresh / "published/plan-2027/files") == outputs(published)
    assert git(fresh, "status", "--porcelain") == ""


def test_a_branchs_name_is_refused(published, capsys):
    git(published, "branch", "review")
    for name in ("master", "main", "review"):
        assert minga(published, "publish", name) == 2
        assert "git branch" in capsys.readouterr().err
    assert git(published, "tag") == "2027"


def test_a_remote_that_is_down_is_told_from_data_that_is_gone(published, tmp_path):
    shutil.rmtree(published / ".dvc/cache")
    remote = published.with_name("remote")
    shutil.rmtree(remote)
    with pytest.raises(RemoteUnavailableError) as down:
        restore(published, "2027", tmp_path / "copy")
    remote.mkdir()
    with pytest.raises(MissingDataError) as gone:
        restore(published, "2027", tmp_path / "copy")
    assert is_worth_retrying(down.value) and not is_worth_retrying(gone.value)


def test_restoring_replaces_only_the_tables_and_saves_them_first(published):
    tables = read_files(published, "data/raw")
    (published / "data/raw/pins.csv").write_text("doctor,box\nAna,A1\n")
    (published / "data/raw/notes").mkdir()
    (published / "data/raw/notes/mine.txt").write_text("mine")
    (published / "params.yaml").write_text("year: [")
    assert minga(published, "restore", "2026") == 2
    assert not (published / "data/saved/work-1").exists()
    assert minga(published, "restore", "2027") == 0
    assert read_files(published, "data/raw") == tables | {"data/raw/notes/mine.txt": b"mine"}
    assert (published / "data/saved/work-1/data/raw/pins.csv").exists()
    assert (published / "data/saved/work-1/params.yaml").read_text() == "year: ["


def test_tables_that_dvc_checkout_replaces_are_still_there(published):
    shorten_a_shift(published)
    edited = read_files(published / "data/raw", ".")
    assert shell(published, "dvc", "checkout").returncode != 0
    assert minga(published, "diff", "2027") == 0
    git(published, "checkout", "--force", "2027")
    shell(published, "dvc", "checkout", check=True)
    assert read_files(published / "data/raw", ".") != edited
    assert read_files(published / "data/saved/latest-tables", ".") == edited
