"""DVC's metrics, plots and experiments, through its own command."""

import csv
import json
import shutil

from tests.tasks.archive.support import dvc, git, hire
from tests.workspaces import minga, outputs


def test_metrics_plots_and_experiments_compare_plans(_published, tmp_path):
    # DVC cannot make its temporary copy under a path with accents.
    published = shutil.copytree(_published, tmp_path / "plain") / "w"
    (shown,) = json.loads(dvc(published, "metrics", "show", "--json")).values()
    figures = shown["data"]["metrics/plan.json"]["data"]
    # 16 hours in 3 boxes that are open for 50; on Monday at 09:00 all three are in use.
    assert figures["occupancy"] == {"mean": round(16 / 150, 4), "peak": 1}
    assert (figures["value"], figures["gap"]["total"], figures["match"]) == (5060, 0, 1)
    assert "moves" not in figures

    hire(published, "Dora")
    assert minga(published, "replan") == 0
    changes = json.loads(dvc(published, "metrics", "diff", "2027", "--json"))["metrics/plan.json"]
    assert changes["value"]["diff"] > 0
    assert changes["moves.boxes"]["new"] == 0
    plots = json.loads(dvc(published, "plots", "diff", "2027", "--json"))["data"]
    assert set(plots) == {"metrics/occupancy.csv", "metrics/match.csv"}
    assert all(len(plot["revisions"]) == 2 for (plot,) in plots.values())

    # The copy gets the unpublished tables and the baseline from DVC's cache.
    before = outputs(published)
    setting = "values.own_box=60"
    dvc(published, "exp", "run", "--temp", "--name", "dearer", "--set-param", setting)
    rows = csv.DictReader(dvc(published, "exp", "show", "--csv").splitlines())
    by_name = {row["Experiment"] or row["rev"]: row for row in rows}
    assert float(by_name["dearer"]["value"]) > float(by_name["workspace"]["value"])
    assert by_name["dearer"]["moves.boxes"] == "0"
    assert outputs(published) == before
    assert "Dora" not in git(published, "log", "--all", "--patch", "--text")
