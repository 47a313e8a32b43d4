"""What the tests of the pipeline share: a small hospital, a planned workspace and one server."""

import gc
import os
import shutil
import sys
from pathlib import Path

import pytest

import minga.tasks  # noqa: F401 (turns Prefect's and DVC's analytics off)
from minga.flows import cli
from minga.flows.server import PrefectServer
from minga.pipeline import rare_collections
from tests.workspaces import edit

TABLES = {
    "availability.csv": """doctor,day,start,end,specialty
Ana,Mon,08:00,12:00,Cardiología
Ana,Tue,08:00,10:00,Cardiología
Beto,Mon,09:00,13:00,Cardiología
Cata,Mon,08:00,11:00,Urología
Cata,Tue,09:00,12:00,Urología
""",
    "boxes.csv": "box,corridor\nA1,A\nA2,A\nB1,B\n",
}


def pytest_itemcollected(item):
    """A test that needs a Prefect server or a browser is slow. Other slow tests say so."""
    if {"prefect_server", "browser"} & set(item.fixturenames):
        item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def surroundings(tmp_path_factory):
    """Keep away from the developer's Prefect, and let DVC find the `minga` under test."""
    with pytest.MonkeyPatch.context() as patch:
        for name in ("PREFECT_API_URL", "PREFECT_API_KEY", "PREFECT_PROFILE"):
            patch.delenv(name, raising=False)
        patch.setenv("PREFECT_HOME", str(tmp_path_factory.mktemp("prefect")))
        patch.setenv("DVC_SITE_CACHE_DIR", str(tmp_path_factory.mktemp("dvc")))
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        gc.freeze()  # The collected tests and the libraries last for the whole run.
        with rare_collections():
            yield


@pytest.fixture(scope="session")
def prefect_server(surroundings):
    """Commands and flows run in this process use it, as they would a user's own server."""
    with PrefectServer() as server, server.connected():
        yield


def make_workspace(root):
    assert cli.run(["init", str(root), "--empty"], root.parent) == 0
    for name, text in TABLES.items():
        (root / "data/raw" / name).write_text(text, encoding="utf-8")
    # Every setting at its default, so that a test can write a params.yaml with one change.
    edit(root / "params.yaml", "start: auto ", "start: blank")
    return root


@pytest.fixture
def unplanned(tmp_path):
    """Its name has what DVC's targets and a shell would read as syntax."""
    return make_workspace(tmp_path / "año 2027@sur")


@pytest.fixture(scope="session")
def _planned(tmp_path_factory, prefect_server):
    root = make_workspace(tmp_path_factory.mktemp("planned") / "w")
    assert cli.run(["plan"], root) == 0
    return root


@pytest.fixture
def planned(_planned, tmp_path):
    return shutil.copytree(_planned, tmp_path / "año 2027@norte")
