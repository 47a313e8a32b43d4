import os
import shutil

import pytest

from tests.tasks.archive.support import set_remote
from tests.workspaces import minga


@pytest.fixture(scope="package", autouse=True)
def no_git_identity():
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith(("GIT_", "EMAIL"))]:
            patch.delenv(name)
        patch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
        patch.setenv("GIT_CONFIG_NOSYSTEM", "1")
        yield


@pytest.fixture(scope="package")
def _published(_planned, no_git_identity, tmp_path_factory):
    place = tmp_path_factory.mktemp("published")
    root = shutil.copytree(_planned, place / "w")
    set_remote(root, "../../remote")
    assert minga(root, "publish", "2027") == 0
    return place


@pytest.fixture
def published(_published, tmp_path):
    """A workspace with the plan 2027, beside its DVC remote."""
    return shutil.copytree(_published, tmp_path / "año 2027@sur") / "w"
