"""What is installed: the wheel, the pins and the settings that a workspace starts with."""

import os
import re
import sys
import tomllib
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from ruamel.yaml import YAML

from minga.params import Params
from tests.workspaces import shell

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


def test_the_wheel_carries_the_sample_and_the_templates(tmp_path):
    (wheel,) = WheelBuilder(str(CHECKOUT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    assert any(tmp_path.glob("site/minga/report/page/templates/*"))
    (tmp_path / "site/minga/flows/starter/data/raw/from_wheel.csv").touch()
    env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    assert shell(tmp_path, sys.executable, "-m", "flows", "init", "w", env=env).returncode == 0
    tables = {path.name for path in (tmp_path / "w/data/raw").iterdir()}
    assert tables >= {"availability.csv", "boxes.csv", "from_wheel.csv"}
