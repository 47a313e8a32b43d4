import hashlib
import json
import shutil
from pathlib import Path

import pytest

from minga.tasks.archive import list_published, publishing, read_files
from tests.tasks.archive.support import clone, git, printed, spoil, stored
from tests.workspaces import edit, minga, outputs, shell, shorten_a_shift

FORMAT_1 = Path(__file__).parents[2] / "fixtures/format-1"
MANIFEST = "published/plan-2027/manifest.json"
AGENDA = "data/plan/agenda.csv"


def test_a_fresh_clone_with_a_remote_reproduces_a_past_plan(published, capsys):
    before = outputs(published)
    shorten_a_shift(published)
    assert minga(published, "plan") == minga(published, "publish", "2028") == 0
    fresh = clone(published, published.with_name("clone"))
    status, found = printed(capsys, fresh, "audit", "2027", "--export", "../copy")
    assert (status, found["outcome"], found["same_plan"]) == (0, "reproduced", True)
    assert json.loads((fresh / found["record"]).read_bytes()) == found
    assert outputs(fresh.with_name("copy")) == before != outputs(published)


def test_an_audit_changes_no_working_file_and_exports_over_none(published, capsys):
    shorten_a_shift(published)
    before = read_files(published, "data", "params.yaml", "dvc.lock", "published")
    assert minga(published, "audit", "2027", "--export", "data/plan") == 2
    assert minga(published, "audit", "2026") == 2
    assert minga(published, "audit", "2027") == 0
    assert "2027: reproduced" in capsys.readouterr().out
    after = read_files(published, "data", "params.yaml", "dvc.lock", "published")
    assert after.pop("data/audits/2027/audit-1.json")
    assert after == before


def in_the_cache(root):
    spoil(stored(root / ".dvc/cache", (root / AGENDA).read_bytes()))


def on_the_remote(root):
    shutil.rmtree(root / ".dvc/cache")
    spoil(stored(root.with_name("remote"), (root / AGENDA).read_bytes()))


def in_the_readers_copy(root):
    spoil(root / "published/plan-2027/files" / AGENDA)


def in_the_manifest(root):
    edit(root / MANIFEST, "5060", "9060")


def in_a_later_commit(root):
    in_the_manifest(root)
    git(root, "commit", "--all", "--message", "Raise the value")


def with_the_tag_moved(root):
    message = git(root, "tag", "--list", "--format=%(contents)", "2027")
    in_a_later_commit(root)
    git(root, "tag", "--force", "--message", message, "2027")


def sealed_anew(root):
    git(root, "commit", "--all", "--message", "Change the manifest")
    seal = hashlib.sha256((root / MANIFEST).read_bytes()).hexdigest()
    git(root, "tag", "--force", "--message", f"Minga-Manifest: {seal}", "2027")


def in_its_figures(root):
    in_the_manifest(root)
    sealed_anew(root)


def in_its_hashes(root):
    edit(root / MANIFEST, '"data/plan": "', '"data/plan": "0')
    sealed_anew(root)


def with_the_manifest_moved(root):
    git(root, "mv", MANIFEST, "manifest.json")
    git(root, "commit", "--message", "Move it")
    git(root, "tag", "--force", "2027")


@pytest.mark.parametrize(
    ("alter", "cause"),
    [
        (in_the_cache, "agenda.csv, in DVC's cache"),
        (on_the_remote, "agenda.csv, on the remote"),
        (in_the_readers_copy, "dvc checkout"),
        (in_the_manifest, "not the manifest"),
        (in_a_later_commit, "not the manifest"),
        (in_its_figures, "its figures"),
        (in_its_hashes, "data/plan does not match"),
        (with_the_tag_moved, "tag was moved"),
        (with_the_manifest_moved, "tag was moved"),
    ],
)
def test_an_alteration_is_caught(published, capsys, alter, cause):
    alter(published)
    status, found = printed(capsys, published, "audit", "2027", "--export", "copy")
    assert (status, found["outcome"]) == (4, "altered")
    assert cause in found["details"][0]
    assert not (published / "copy").exists()


def test_missing_data_says_how_to_fetch_it(published, tmp_path, capsys):
    fresh = clone(published, tmp_path / "far from the remote")
    status, found = printed(capsys, fresh, "audit", "2027")
    assert (status, found["outcome"]) == (2, "missing")
    assert "dvc pull published/plan-2027/files.dvc" in found["details"][1]
    git(fresh, "tag", "--delete", "2027")
    assert minga(fresh, "audit", "2027") == 2
    assert "git fetch --tags" in capsys.readouterr().err


def test_a_lost_cache_is_mended_as_the_message_says(published, capsys):
    shutil.rmtree(published / ".dvc/cache")
    shutil.rmtree(published.with_name("remote"))
    assert minga(published, "audit", "2027") == 2
    remedy = "dvc commit --force published/plan-2027/files.dvc"
    assert remedy in capsys.readouterr().err
    shell(published, *remedy.split(), check=True)
    assert minga(published, "audit", "2027") == 0


def publish_with(root, monkeypatch, path, old, new):
    """As a faulty release might: the hashes hold, and the file is not what the planner makes."""
    real = publishing._current_files

    def faulty(pipeline):
        files = real(pipeline)
        return files | {path: files[path].replace(old, new, 1)}

    monkeypatch.setattr(publishing, "_current_files", faulty)
    publishing.publish(root, "2027")


@pytest.mark.parametrize(
    ("path", "old", "new", "outcome"),
    [
        ("data/report/report.html", b"<", b" <", "not_reproduced"),
        (AGENDA, b"08:00", b"08:30", "invalid"),
    ],
)
def test_intact_is_not_enough(planned, monkeypatch, capsys, path, old, new, outcome):
    publish_with(planned, monkeypatch, path, old, new)
    status, found = printed(capsys, planned, "audit", "2027")
    assert (status, found["outcome"]) == (4, outcome)
    assert found["different_files"] == [path] or "availability" in found["details"][0]


def test_other_versions_may_give_other_bytes(planned, monkeypatch, capsys):
    older = publishing.manifest_versions() | {"highspy": "0.1"}
    monkeypatch.setattr(publishing, "manifest_versions", lambda: older)
    publish_with(planned, monkeypatch, "data/report/report.html", b"<", b" <")
    status, found = printed(capsys, planned, "audit", "2027")
    assert (status, found["outcome"], found["same_plan"]) == (0, "other_versions", True)
    assert list(found["different_versions"]) == ["highspy"]
    assert found["different_files"] == ["data/report/report.html"]


@pytest.mark.parametrize("name", ["2027", "2027 rev 2"])
def test_every_version_audits_what_was_published_in_format_1(
    name, tmp_path, capsys, prefect_server
):
    root = clone(FORMAT_1 / "git.bundle", tmp_path / "workspace")
    shutil.unpack_archive(FORMAT_1 / "remote.zip", tmp_path / "remote")
    plans = [(plan.format, plan.name, plan.baseline) for plan in list_published(root)]
    assert plans == [(1, "2027", None), (1, "2027 rev 2", "2027")]
    status, found = printed(capsys, root, "audit", name)
    assert status == 0
    assert found["outcome"] in ("reproduced", "other_versions")
    assert found["same_plan"] is not None, found["details"]
    assert found["reading_changed"] is False


@pytest.fixture
def misread(tmp_path):
    """The first release's plans of tables that are now read otherwise, and refused."""
    fixture = FORMAT_1.with_name("format-1-misread")
    shutil.unpack_archive(fixture / "remote.zip", tmp_path / "remote")
    return clone(fixture / "git.bundle", tmp_path / "workspace")


@pytest.mark.parametrize(("name", "cause"), [("differs", "D2"), ("refused", "parking")])
def test_a_plan_whose_reading_has_changed_is_valid_for_its_own_hospital(
    misread, capsys, prefect_server, name, cause
):
    status, found = printed(capsys, misread, "audit", name)
    assert (status, found["outcome"], found["reading_changed"]) == (0, "other_versions", True)
    verdict, detail = found["details"]
    assert (verdict.startswith("The reading has changed"), cause in detail) == (True, True)
    assert found["same_plan"] is not None


def test_such_a_plan_can_be_compared_and_repaired(misread, capsys, prefect_server):
    assert minga(misread, "diff", "differs", "refused") == 0
    assert minga(misread, "audit", "differs", "--export", "../copy") == 0
    shutil.copytree(misread.with_name("copy") / "data/raw", misread / "data/raw")
    assert minga(misread, "replan", "--from", "differs") == 0
    assert "D2,CIRUGÍA,Mon," in (misread / AGENDA).read_text("utf-8")


def test_a_plan_that_the_time_limit_stopped_is_checked_but_not_solved_again(published, capsys):
    edit(published / "params.yaml", "time_limit: null", "time_limit: 0.000000001")
    shorten_a_shift(published)
    assert minga(published, "plan") == 0
    assert "solver.time_limit ended the search early" in capsys.readouterr().out
    assert minga(published, "publish", "2028") == 0
    status, found = printed(capsys, published, "audit", "2028")
    assert (status, found["outcome"], found["same_plan"]) == (0, "stopped_early", None)
