"""One Prefect task a stage. DVC knows what is stale, so Prefect caches nothing."""

import logging
from pathlib import Path

from prefect import task
from prefect.cache_policies import NO_CACHE

from minga.tasks.pipeline import Pipeline, open_pipeline
from minga.tasks.stages import PLANNING, PREPARE, STAGES

log = logging.getLogger(__name__)


@task(name=PREPARE.name, description=PREPARE.purpose, cache_policy=NO_CACHE, persist_result=False)
def prepare(pipeline: Pipeline) -> None:
    pipeline.prepare()


@task(cache_policy=NO_CACHE, persist_result=False)
def _update(pipeline: Pipeline, name: str) -> bool:
    return pipeline.update(STAGES[name])


PLANNING_TASKS = {
    stage.name: _update.with_options(name=stage.name, description=stage.purpose)
    for stage in PLANNING
}


def update_all(root: Path, command: str) -> list[str]:
    """Within a flow, run the stale stages. Returns the names of the planning stages that ran."""
    with open_pipeline(root) as pipeline:
        prepare(pipeline)
        ran = [name for name, update in PLANNING_TASKS.items() if update(pipeline, name)]
        if pipeline.inputs_changed():
            log.warning(
                "The inputs changed during the run. This plan is for the inputs as they were "
                "when it began: run `%s` again.",
                command,
            )
    return ran
