"""A workspace's two deployments, and the event that starts its replan."""

from importlib import metadata
from pathlib import Path
from typing import Any

from prefect import Flow
from prefect.deployments.runner import RunnerDeployment
from prefect.events import DeploymentEventTrigger
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from minga.flows.orchestration import TAG
from minga.flows.serving import runs
from minga.flows.serving.schedule import YearlySchedule
from minga.tasks.workspace import workspace_name

EVENT = "minga.inputs.changed"


def resource_id(root: Path) -> str:
    """Return the id under which the workspace emits its events."""
    return f"minga.workspace.{workspace_name(root)}"


def yearly_deployment(
    root: Path, schedule: YearlySchedule, work_pool: str | None
) -> RunnerDeployment:
    """Describe the deployment that plans the coming year on a schedule."""
    cron = Cron(schedule.cron, timezone=schedule.timezone, slug="yearly")
    return _deployment(runs.yearly, root, work_pool, schedule=cron)


def replan_deployment(root: Path, work_pool: str | None) -> RunnerDeployment:
    """Describe the deployment that replans when the workspace's tables change."""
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
        tags=[TAG],
        version=metadata.version("minga"),
        version_type="prefect:simple",  # type: ignore[arg-type]
        entrypoint_type=EntrypointType.MODULE_PATH,
        **starts,
    )
    # Set even when None, which takes the deployment out of the pool that it was in.
    deployment.work_pool_name, deployment.work_queue_name = work_pool, None
    return deployment
