"""The flow that plans a workspace."""

import logging
from pathlib import Path

from prefect import flow

from tasks.pipeline import open_pipeline
from tasks.prefect_tasks import PLANNING_TASKS, prepare

__all__ = ["plan"]

log = logging.getLogger(__name__)


@flow(name="plan", persist_result=False)
def plan(workspace: str | Path) -> list[str]:
    """Bring a workspace's plan up to date. Returns the names of the planning stages that ran."""
    with open_pipeline(Path(workspace)) as pipeline:
        prepare(pipeline)
        ran = [name for name, update in PLANNING_TASKS.items() if update(pipeline, name)]
        if pipeline.inputs_changed():
            log.warning(
                "The inputs changed during the run. This plan is for the inputs as they were "
                "when it began: run `minga plan` again."
            )
    return ran
