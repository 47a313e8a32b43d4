"""One Prefect task a stage. DVC knows what is stale, so Prefect caches nothing."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from prefect import task
from prefect.cache_policies import NO_CACHE

from minga.pipeline import timed_run
from minga.tasks.dvc import Pipeline, open_pipeline
from minga.tasks.progress import tracking
from minga.tasks.steps import PLANNING, PREPARE, STEPS, Step
from minga.translation import message

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class StageOutputs:
    """What a task hands on: the folders that its stage keeps up to date, in the workspace."""

    folders: Sequence[PurePosixPath]
    ran: bool

    def holds_any(self, paths: Sequence[PurePosixPath]) -> bool:
        """Whether one of the paths is within these folders."""
        return any(path.is_relative_to(folder) for path in paths for folder in self.folders)


def _task_of(step: Step) -> Callable[..., StageOutputs]:
    @task(
        name=step.name,
        task_run_name=step.name,
        description=step.purpose,
        cache_policy=NO_CACHE,
        persist_result=False,
    )
    def update(pipeline: Pipeline, *inputs: StageOutputs) -> StageOutputs:
        """The stage reads its inputs from their folders. Prefect draws an edge from each."""
        if step is PREPARE:
            pipeline.prepare()
        return StageOutputs(list(step.outs), ran=step is PREPARE or pipeline.update(step))

    return update


TASKS = {name: _task_of(step) for name, step in STEPS.items()}


def update_all(root: Path, command: str) -> list[str]:
    """Within a flow, run the stale stages. Returns the names of the planning stages that ran."""
    with open_pipeline(root) as pipeline:
        snapshot = TASKS[PREPARE.name](pipeline)  # Every stage reads its settings from this.
        made: dict[str, StageOutputs] = {}
        with timed_run(), tracking(len(PLANNING)) as report:
            for step in PLANNING:
                report(step.name, len(made))
                inputs = [outputs for outputs in made.values() if outputs.holds_any(step.deps)]
                made[step.name] = TASKS[step.name](pipeline, snapshot, *inputs)
        if pipeline.inputs_changed():
            log.warning(
                message(
                    "The inputs changed during the run. This plan is for the inputs as they were "
                    "when it began: run `{command}` again.",
                    command=command,
                ),
            )
    return [name for name, outputs in made.items() if outputs.ran]
