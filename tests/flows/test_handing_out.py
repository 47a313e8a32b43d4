"""Each plan's calendars update those that were published before, through the commands."""

import shutil
from pathlib import Path

from minga.flows.plan import plan
from minga.tasks.archive import read_files
from tests.minga.report.client import Client, diary_rows
from tests.tasks.archive.support import clone, dvc, printed
from tests.workspaces import edit, minga

FORMAT_1 = Path(__file__).parents[1] / "fixtures/format-1"


def calendars(folder):
    return read_files(folder / "data/report/calendars", ".")


def test_a_blank_plan_still_cancels_what_an_earlier_one_dropped(planned, capsys):
    client = Client()
    assert minga(planned, "publish", "one") == 0
    client.take(calendars(planned))
    first = set(client.events)
    assert plan(planned, fresh=True) == []

    edit(planned / "data/raw/availability.csv", "Beto", "Dora")
    assert minga(planned, "replan") == 0
    assert minga(planned, "publish", "two") == 0  # Which this client misses.
    edit(planned / "data/raw/availability.csv", "Ana,Tue,08:00", "Ana,Tue,09:00")
    edit(planned / "data/raw/boxes.csv", "B1,B", "B7,B")
    assert minga(planned, "plan", "--fresh") == 0
    client.take(calendars(planned))
    assert client.rows() == diary_rows(planned / "data/plan")
    assert {doctor for doctor, _ in client.events.keys() - first} == {"Dora"}
    assert {event.sequence.value for event in client.events.values()} == {"2"}
    assert minga(planned, "publish", "three") == 0
    assert printed(capsys, planned, "audit", "three")[1]["outcome"] == "reproduced"


def test_the_first_releases_events_are_updated(tmp_path, prefect_server):
    shutil.unpack_archive(FORMAT_1 / "remote.zip", tmp_path / "remote")
    root, client = clone(FORMAT_1 / "git.bundle", tmp_path / "workspace"), Client()
    dvc(root, "pull")
    for folder in sorted((root / "published").glob("*/files")):
        client.take(calendars(folder))
    released = set(client.events)
    assert minga(root, "restore", "2027 rev 2") == 0
    edit(root / "data/raw/availability.csv", "D2,Mon,09:00", "D2,Mon,10:00")
    assert minga(root, "plan", "--fresh") == 0
    client.take(calendars(root))
    assert set(client.events) == released
    assert client.rows() == diary_rows(root / "data/plan")
