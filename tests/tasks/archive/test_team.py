"""Two colleagues share one workspace, through a bare git repository and a DVC remote."""

import json
import shutil

from minga.tasks.archive import read_files
from tests.tasks.archive.support import clone, dvc, git, hire, printed
from tests.workspaces import edit, minga, outputs

STAFF = ("Ana", "Beto", "Cata", "Dora", "Elio", "Cardiolog", "availability.csv")


def work(root):
    return read_files(root, "data/raw", "params.yaml", "data/baseline") | outputs(root)


def history(capsys, root, key):
    return {plan["name"]: plan[key] for plan in printed(capsys, root, "history")[1]["plans"]}


def test_two_colleagues_lose_nothing(published, capsys, caplog):
    north, server = published, published.with_name("server.git")
    git(north.parent, "clone", "--quiet", "--bare", "w", server.name)
    git(north, "remote", "add", "origin", str(server))
    git(north, "push", "--set-upstream", "origin", "HEAD")
    first = work(north)

    # A clone gets the tables with the plan, and may edit them.
    south = clone(server, north.with_name("south"))
    assert minga(south, "plan") == 2
    assert "dvc pull" in capsys.readouterr().err
    dvc(south, "pull")
    assert work(south) == first
    assert all(table.stat().st_mode & 0o200 for table in south.glob("data/raw/*"))

    # Each hires a doctor, changes one setting in their own way, and replans.
    for root, doctor, beta in ((north, "Dora", "0.2"), (south, "Elio", "0.3")):
        hire(root, doctor)
        edit(root / "params.yaml", "  beta: ", f"  beta: {beta} # ")
        assert minga(root, "replan") == 0
    assert "changed by hand" not in caplog.text
    assert minga(north, "publish", "2027 north") == 0
    git(north, "push", "--follow-tags")
    theirs, draft = work(north), work(south)

    # A fetched plan is noticed. The draft then passes through a pull, and stays a draft.
    git(south, "fetch")
    assert minga(south, "publish", "2027 south") == 2
    assert "2027 north" in capsys.readouterr().err
    late = shutil.copytree(south, south.with_name("late"))
    git(late, "pull")
    dvc(late, "pull")
    assert work(late) == draft
    assert git(late, "stash", "list") == ""
    assert minga(late, "publish", "2027 south") == 2
    assert "minga restore '2027 north'" in capsys.readouterr().err

    # A forced fork merges without a conflict, and is marked.
    assert minga(south, "publish", "2027 south", "--force") == 0
    git(south, "pull", "--no-edit")
    assert git(south, "status", "--porcelain") == ""
    git(south, "push", "--follow-tags")
    git(north, "pull")
    forks = {"2027": [], "2027 north": ["2027 south"], "2027 south": ["2027 north"]}
    assert history(capsys, north, "forks") == forks

    # Restoring saves what no publication holds, and leaves nothing to solve.
    hire(south, "Fidel")
    unpublished = work(south)
    assert minga(south, "restore", "2027 north") == 0
    assert work(south) == theirs
    assert work(south / "data/saved/work-1") == unpublished
    assert "planned again" not in capsys.readouterr().out
    hire(south, "Elio")
    assert minga(south, "replan", "--from", "2027 north") == 0
    assert minga(south, "publish", "2027 both") == 0
    assert history(capsys, south, "forks")["2027 both"] == []
    assert minga(south, "history") == 0
    assert "fork the" not in capsys.readouterr().out
    git(south, "push", "--follow-tags")
    last = work(south)

    # At an old tag, in a clone where Minga never ran, git sees no staff data.
    reader = clone(server, north.with_name("reader"))
    dvc(reader, "pull")
    assert work(reader) == last
    git(reader, "checkout", "--quiet", "2027")
    git(reader, "add", ".")
    assert git(reader, "status", "--porcelain") == ""
    dvc(reader, "pull")
    assert work(reader) == first

    # What `dvc gc` deletes there, from the cache and the remote, comes back.
    dvc(reader, "gc", "--workspace", "--cloud", "--force")
    git(reader, "checkout", "--quiet", "-")
    assert set(history(capsys, reader, "data").values()) == {"cache", "spare"}
    assert minga(reader, "restore", "2027 south") == 0
    assert work(reader) == draft

    everything = git(server, "log", "--all", "--patch", "--text")
    assert "metrics/plan.json" in everything
    assert [word for word in STAFF if word in everything] == []
    assert json.loads(git(server, "show", "2027%20both:metrics/plan.json"))["moves"]["boxes"] == 0
