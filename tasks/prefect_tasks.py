"""One Prefect task a stage. DVC knows what is stale, so Prefect caches nothing."""

from prefect import task
from prefect.cache_policies import NO_CACHE

from tasks.pipeline import Pipeline
from tasks.stages import PLANNING, PREPARE, STAGES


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
