"""What is installed: the wheel, the pins and the settings that a workspace starts with."""

import os
import re
import shutil
import sys
import tarfile
import tomllib
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from ruamel.yaml import YAML

from minga.params import Params
from tests.workspaces import shell

pytestmark = pytest.mark.slow

CHECKOUT = Path(__file__).parents[2]


def test_params_yaml_lists_every_setting_at_its_default():
    assert YAML(typ="safe").load(CHECKOUT / "params.yaml") == Params().model_dump(mode="json")


def test_every_dependency_has_a_pin_that_fits_and_names_no_address():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
    text = (CHECKOUT / "requirements.txt").read_text()
    pins = re.findall(r"^([\w-]+)==(\S+)", text, re.MULTILINE)
    assert len(pins) == len(text.splitlines())
    for line in project["dependencies"] + project["optional-dependencies"]["dev"]:
        wanted = Requirement(line)
        versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
        assert versions, line
        assert all(version in wanted.specifier for version in versions), line


def build_wheel(source, folder):
    (wheel,) = WheelBuilder(str(source)).build(directory=str(folder), versions=["standard"])
    return zipfile.ZipFile(wheel)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    with build_wheel(CHECKOUT, folder) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def python(site, folder, *arguments):
    """With the wheel and the libraries, but without the editable install or our settings."""
    libraries = [path for path in sys.path if path.endswith("-packages")]
    env = {name: value for name, value in os.environ.items() if "ANALYTICS" not in name}
    env["PYTHONPATH"] = os.pathsep.join((str(site), *libraries))
    done = shell(folder, sys.executable, "-S", *arguments, env=env)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_the_wheel_carries_the_sample_and_the_templates(site, tmp_path):
    assert any(site.glob("minga/report/**/*.jinja"))
    (site / "minga/flows/starter/data/raw/from_wheel.csv").touch()
    python(site, tmp_path, "-m", "flows", "init", "w")
    tables = {path.name for path in (tmp_path / "w/data/raw").iterdir()}
    assert tables >= {"availability.csv", "boxes.csv", "from_wheel.csv"}


def test_the_wheel_has_no_package_but_minga(site):
    assert {path.name for path in site.iterdir() if not path.suffix} == {"minga", "flows"}
    assert not any(site.glob("flows/**/__init__.py"))


def test_an_sdist_and_a_checkout_without_links_give_the_same_wheel(tmp_path):
    (sdist,) = SdistBuilder(str(CHECKOUT)).build(directory=str(tmp_path), versions=["standard"])
    with tarfile.open(sdist) as archive:
        assert not any(member.issym() for member in archive)
    shutil.unpack_archive(sdist, tmp_path / "source")
    (source,) = (tmp_path / "source").iterdir()
    for link in ("minga/flows", "minga/tasks", "installed/minga"):
        (source / link).write_text("What git leaves where it may not make a link.")
    with build_wheel(source, tmp_path) as built:
        names = sorted(built.namelist())
    with build_wheel(CHECKOUT, tmp_path) as wanted:
        assert names == sorted(wanted.namelist())


RELEASED = """
from prefect.flows import load_flow_from_entrypoint
import flows.audit, flows.cli, flows.plan, flows.replan, flows.scenarios
assert flows.cli.main is minga.flows.cli.main
for name in ("plan", "replan", "audit", "scenarios"):
    assert getattr(getattr(flows, name), name) is getattr(getattr(minga.flows, name), name)
for name in ("yearly", "on_change"):
    print(load_flow_from_entrypoint(f"flows.serving.runs.{name}").name)
"""


@pytest.mark.parametrize("packages", [True, False])
def test_a_teams_own_flows_and_tasks_work_beside_ours(site, tmp_path, packages):
    for name in ("flows", "tasks"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "etl.py").write_text(f"print('their-{name}')")
        if packages:
            (tmp_path / name / "__init__.py").touch()
    script = "import flows.etl, tasks.etl, minga.flows.cli, minga.flows.serving.runs"
    said = python(site, tmp_path, "-c", script if packages else script + RELEASED)
    assert said[:2] == ["their-flows", "their-tasks"]
    assert said[2:] == ([] if packages else ["minga-yearly", "minga-replan"])


@pytest.mark.parametrize("module", ["flows.plan", "minga.flows.audit", "minga.tasks.prefect_tasks"])
def test_analytics_are_off_before_prefect_is_imported(site, tmp_path, module):
    script = f"""
import os, sys
def stop_at_prefect(event, details):
    if event == "import" and details[0].startswith(("prefect", "dvc")):
        names = ("PREFECT_SERVER_ANALYTICS_ENABLED", "DVC_NO_ANALYTICS")
        print(*map(os.environ.get, names), flush=True)
        os._exit(0)
sys.addaudithook(stop_at_prefect)
import {module}
"""
    assert python(site, tmp_path, "-c", script) == ["false", "1"]
