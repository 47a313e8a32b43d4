"""One Prefect task a stage. DVC knows what is stale, so Prefect caches nothing."""

import logging
from pathlib import Path

from prefect import task
from prefect.cache_policies import NO_CACHE

from minga.tasks.dvc import Pipeline, open_pipeline
from minga.tasks.progress import tracking
from minga.tasks.steps import PLANNING, PREPARE, STEPS
from minga.translation import message

log = logging.getLogger(__name__)


@task(name=PREPARE.name, description=PREPARE.purpose, cache_policy=NO_CACHE, persist_result=False)
def prepare(pipeline: Pipeline) -> None:
    """Take the snapshot that the other stages read."""
    pipeline.prepare()


@task(cache_policy=NO_CACHE, persist_result=False)
def _update(pipeline: Pipeline, name: str) -> bool:
    return pipeline.update(STEPS[name])


PLANNING_TASKS = {
    step.name: _update.with_options(name=step.name, description=step.purpose) for step in PLANNING
}


def update_all(root: Path, command: str) -> list[str]:
    """Within a flow, run the stale stages. Returns the names of the planning stages that ran."""
    with open_pipeline(root) as pipeline:
        prepare(pipeline)
        ran = []
        with tracking(len(PLANNING_TASKS)) as report:
            for done, (name, update) in enumerate(PLANNING_TASKS.items()):
                report(name, done)
                if update(pipeline, name):
                    ran.append(name)
        if pipeline.inputs_changed():
            log.warning(
                message(
                    "The inputs changed during the run. This plan is for the inputs as they were "
                    "when it began: run `{command}` again.",
                    command=command,
                ),
            )
    return ran
