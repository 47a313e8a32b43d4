import shutil

import pytest

from minga.tasks.archive import find_forks, list_published, publishing
from tests.tasks.archive.support import git, hire
from tests.workspaces import edit, minga


@pytest.fixture(scope="module")
def _pair(_planned, no_git_identity, tmp_path_factory):
    """Both replan 2027. North has published, and south has not fetched that yet."""
    place = tmp_path_factory.mktemp("pair")
    north = shutil.copytree(_planned, place / "north")
    (north / ".dvc/cache").rename(place / "cache")
    (north / ".dvc/config.local").write_text("[cache]\n    dir = ../../cache\n")
    assert minga(north, "publish", "2027") == 0
    south = shutil.copytree(north, place / "south")
    for root, doctor in ((north, "Dora"), (south, "Elio")):
        hire(root, doctor)
        assert minga(root, "replan") == 0
    git(south, "remote", "add", "origin", "../north")
    assert minga(north, "publish", "north") == 0
    return place


@pytest.fixture
def south(_pair, tmp_path):
    return shutil.copytree(_pair, tmp_path / "pair") / "south"


def forks(root):
    return {name: with_ for name, with_ in find_forks(root, list_published(root)).items() if with_}


def test_choosing_the_older_plan_in_view_of_the_newer_is_no_fork(south):
    git(south, "fetch", "--tags", "origin")
    assert minga(south, "publish", "south") == 2
    assert minga(south, "replan", "--from", "2027") == 0
    assert minga(south, "publish", "south") == minga(south, "publish", "south again") == 0
    assert forks(south) == {}


def test_a_fresh_plan_is_no_fork_and_is_told_of_the_other(south, caplog):
    assert minga(south, "plan", "--fresh") == 0
    git(south, "fetch", "--tags", "origin")
    assert minga(south, "publish", "south") == 0
    assert "has arrived: north" in caplog.text
    assert forks(south) == {}


def test_a_plan_for_another_year_is_no_fork(south):
    edit(south / "params.yaml", "year: 2027", "year: 2028")
    assert minga(south, "replan") == 0
    git(south, "fetch", "--tags", "origin")
    assert minga(south, "publish", "2028") == 0
    assert forks(south) == {}


@pytest.mark.parametrize("as_released", [False, True])
def test_a_fork_that_neither_could_see_is_marked(south, as_released, monkeypatch, capsys):
    if as_released:
        describe = publishing._describe
        unrecorded = {"known_plans": None}
        monkeypatch.setattr(
            publishing, "_describe", lambda *given: describe(*given).model_copy(update=unrecorded)
        )
    assert minga(south, "publish", "south") == 0
    git(south, "fetch", "--tags", "origin")
    assert forks(south) == {"north": ["south"], "south": ["north"]}
    capsys.readouterr()
    assert minga(south, "history") == 0
    assert "fork the record" in capsys.readouterr().out


def test_tables_that_were_not_pulled_are_not_dropped_in_silence(south, caplog):
    assert minga(south, "restore", "2027") == minga(south, "restore", "2027") == 0
    assert [saved.name for saved in south.glob("data/saved/work-*")] == ["work-1"]
    git(south, "pull", "--tags", "origin", "HEAD")
    pointer = (south / "inputs.dvc").read_bytes()
    assert minga(south, "diff", "2027") == 0
    assert "run `dvc pull`" in caplog.text
    assert (south / "inputs.dvc").read_bytes() == pointer


def test_replanning_a_colleagues_plan_with_ones_own_tables_is_warned_of(south, caplog):
    git(south, "pull", "--tags", "origin", "HEAD")
    assert minga(south, "replan") == 0
    assert "north arrived after your last draft" in caplog.text
