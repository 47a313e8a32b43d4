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

# These take seconds each. Give a path or a test's name. `pytest --durations 20` finds more.
SLOW = (
    "tests/benchmarks/",
    "tests/flows/serving/test_serve.py",
    "tests/flows/test_packaging.py",
    "tests/flows/test_scenarios.py",
    "tests/flows/test_server.py",
    "tests/minga/planning/agenda/test_exact.py",
    "tests/minga/report/test_capacity_page.py",
    "tests/minga/report/test_page.py",
    "tests/minga/report/test_proposal.py",
    "tests/minga/questions/capacity/test_fewest_by_brute_force.py",
    "tests/minga/test_block_lengths.py",
    "tests/minga/test_bounds.py",
    "tests/minga/test_brute_force.py",
    "tests/minga/test_brute_force_dates.py",
    "tests/minga/test_compiled.py",
    "tests/minga/test_outside.py",
    "tests/minga/test_shared_boxes.py",
    "tests/minga/test_tight_days.py",
    "tests/minga/planning/whole_model/test_methods.py",
    "tests/tasks/test_capacity.py",
    "test_every_documented_example_goes_through_the_pipeline",
    "test_brute_force_agrees_on_who_goes_without",
    "test_the_picker_",
    "test_the_week_and_the_door_show_both_who_alternate",
    "test_ctrl_c_ends_a_solve_where_signals_cannot_be_blocked",
    "test_a_change_of_code_reaches_only_the_stages_that_use_it",
    "test_a_week_round_the_clock_prints_on_one_page_a_box",
    "test_any_row_gives_a_hospital_or_an_error_that_names_a_file",
    "test_any_text_in_any_cell_gives_a_hospital_or_an_error",
    "test_both_solvers_reach_one_value_on_the_sample_and_greedy_no_more",
    "test_brute_force_confirms_the_fewest_moves",
    "test_small_mips_come_as_near_as_the_whole_model_proves_possible",
    "test_the_random_changes_need_moves_and_new_times",
    "test_the_same_hospital_gives_the_same_agenda",
    "test_too_few_procedures_are_named_and_bystanders_are_not",
    "test_without_a_proof_it_says_only_that_none_was_found",
)


def pytest_itemcollected(item):
    """Keep the slow tests out of `make check`, with every test that needs a Prefect server."""
    listed = item.nodeid.startswith(SLOW) or item.name.startswith(SLOW)
    if listed or "prefect_server" in item.fixturenames:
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
