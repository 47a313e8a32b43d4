import shutil
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from minga.errors import InputError
from minga.tasks.dvc import update_dvc_file
from minga.tasks.steps import STEPS

CHECKOUT = Path(__file__).parents[2]
EARLIER = """\
stages:
  ingest:
    cmd: minga stage ingest
    deps: [data/raw]
  retired:
    cmd: minga stage retired
  # Sends the plan to the wards.
  export:
    cmd: ./export.sh "all wards"
    deps: [data/plan]
metrics: [mine.json]
"""


def test_the_checkouts_file_is_what_the_stages_declare(tmp_path):
    for source in ("minga", "tasks", "requirements.txt"):
        (tmp_path / source).touch()
    shutil.copy(CHECKOUT / "dvc.yaml", tmp_path)
    update_dvc_file(tmp_path)
    assert (tmp_path / "dvc.yaml").read_text() == (CHECKOUT / "dvc.yaml").read_text()


def test_an_earlier_file_is_updated_and_the_users_part_is_kept(tmp_path):
    path = tmp_path / "dvc.yaml"
    path.write_text(EARLIER)
    update_dvc_file(tmp_path)
    before, after = YAML(typ="safe").load(EARLIER), YAML(typ="safe").load(path)
    assert set(after["stages"]) == {*STEPS, "export"}
    assert after["stages"]["export"] == before["stages"]["export"]
    assert after["metrics"] == ["mine.json"]
    assert "data/stages/prepare/raw" in after["stages"]["ingest"]["deps"]


@pytest.mark.parametrize("text", ["stages: [", "stages: [a]", "stages:\n  score:\n    cmd: mine"])
def test_a_file_that_cannot_be_updated_is_left_alone(tmp_path, text):
    (tmp_path / "dvc.yaml").write_text(text)
    with pytest.raises(InputError, match=r"dvc\.yaml"):
        update_dvc_file(tmp_path)
    assert (tmp_path / "dvc.yaml").read_text() == text
