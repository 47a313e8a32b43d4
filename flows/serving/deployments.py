"""A workspace's two deployments."""

from dataclasses import dataclass
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any, Self
from zoneinfo import ZoneInfo

from prefect import Flow
from prefect.deployments.runner import RunnerDeployment
from prefect.events import DeploymentEventTrigger
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from minga.errors import InputError, Problem
from minga.flows.serving import runs
from minga.flows.serving.names import EVENT, resource_id, workspace_name
from minga.params import Params
from minga.tasks import paths


@dataclass(frozen=True)
class Timing:
    cron: str
    timezone: str

    @classmethod
    def of(cls, params: Params) -> Self:
        """Raises InputError for a cron that is malformed, or that never comes."""
        timing = cls(params.schedule.cron, params.timezone)
        try:
            timing.next_run()
        except ValueError as error:
            advice = (
                "schedule.cron: write the minute, hour, day, month and weekday of a time that "
                'comes, such as "0 6 1 12 *" for 06:00 on 1 December.'
            )
            raise InputError([Problem(str(paths.PARAMS), advice, value=timing.cron)]) from error
        return timing

    def next_run(self) -> datetime:
        from prefect._vendor.croniter.croniter import croniter  # As the server reads crons.

        Cron(self.cron, timezone=self.timezone)
        now = datetime.now(UTC).astimezone(ZoneInfo(self.timezone))
        moment: datetime = croniter(self.cron, now).get_next(datetime)
        return moment


def yearly_deployment(root: Path, timing: Timing, work_pool: str | None) -> RunnerDeployment:
    schedule = Cron(timing.cron, timezone=timing.timezone, slug="yearly")
    return _deployment(runs.yearly, root, work_pool, schedule=schedule)


def replan_deployment(root: Path, work_pool: str | None) -> RunnerDeployment:
    trigger = DeploymentEventTrigger(
        name=f"Replan {workspace_name(root)}",
        expect={EVENT},
        match={"prefect.resource.id": resource_id(root)},
    )
    return _deployment(runs.on_change, root, work_pool, triggers=[trigger])


def _deployment(
    flow: Flow[..., Any], root: Path, work_pool: str | None, **starts: Any
) -> RunnerDeployment:
    deployment = RunnerDeployment.from_flow(
        flow,
        name=workspace_name(root),
        parameters={"workspace": str(root)},
        tags=["minga"],
        version=metadata.version("minga"),
        version_type="prefect:simple",  # type: ignore[arg-type]
        entrypoint_type=EntrypointType.MODULE_PATH,
        **starts,
    )
    # Set even when None, which takes the deployment out of the pool that it was in.
    deployment.work_pool_name, deployment.work_queue_name = work_pool, None
    return deployment
