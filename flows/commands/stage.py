"""`minga stage NAME`, for DVC, which decides whether to run it and records the result."""

from pathlib import Path

from minga.errors import UsageError
from minga.flows.inputs import every_fault_told
from minga.flows.messages import stored_warnings, tell_warnings
from minga.tasks.dvc_file import update_dvc_file
from minga.tasks.stages import STAGES
from minga.tasks.workspace import locked, run_stage


def run(folder: Path, name: str) -> None:
    if name not in STAGES:
        raise UsageError(f"{name} is not a stage. The stages are {', '.join(STAGES)}.")
    stage = STAGES[name]
    with locked(folder):
        update_dvc_file(folder)
        for dep in stage.deps:
            if not (folder / dep).exists():
                raise UsageError(f"{name} needs {dep}, which is missing. Run `minga plan`.")
        with every_fault_told(folder):
            run_stage(folder, stage)
        if name == "ingest":
            tell_warnings(folder, stored_warnings(folder))
