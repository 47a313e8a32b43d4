import shutil

import pytest

from minga.tasks.steps import PLANNING, run_step
from minga.tasks.workspace import digest, paths


@pytest.mark.parametrize("stage", PLANNING, ids=lambda stage: stage.name)
def test_a_stage_needs_no_file_but_those_it_declares(planned, tmp_path, stage):
    bare = tmp_path / "bare"
    for dep in (*stage.deps, paths.RESOLVED_PARAMS):
        (bare / dep).parent.mkdir(parents=True, exist_ok=True)
        copy = shutil.copytree if (planned / dep).is_dir() else shutil.copy
        copy(planned / dep, bare / dep)
    run_step(bare, stage)
    for out in stage.outs:
        assert any((bare / out).iterdir())
        assert digest(bare / out) == digest(planned / out)
