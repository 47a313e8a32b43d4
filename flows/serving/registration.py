"""A workspace as the Prefect server knows it: its deployments, its event and its runs."""

from collections.abc import Collection
from pathlib import Path
from typing import cast
from uuid import UUID

from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.actions import WorkPoolCreate
from prefect.client.schemas.filters import FlowRunFilter
from prefect.client.schemas.objects import TERMINAL_STATES, FlowRun, State, StateType
from prefect.client.schemas.sorting import FlowRunSort
from prefect.deployments.runner import DeploymentApplyError, RunnerDeployment
from prefect.events import Event
from prefect.states import Crashed, Scheduled

from minga.errors import UsageError
from minga.flows.serving.deployments import EVENT, replan_deployment, resource_id, yearly_deployment
from minga.flows.serving.schedule import YearlySchedule
from minga.translation import message

_RECENT_RUNS = 20
_ABANDONED = message("`minga serve` or its runner stopped during this run.")
_UNDER_WAY = (StateType.PENDING, StateType.RUNNING, StateType.CANCELLING)


class Deployments:
    """A workspace's two deployments on a Prefect server. Making this registers them."""

    def __init__(
        self, client: SyncPrefectClient, root: Path, schedule: YearlySchedule, work_pool: str | None
    ) -> None:
        self._client, self._root, self._work_pool = client, root, work_pool
        self.reschedule(schedule)
        self._replan = _apply(replan_deployment(root, work_pool))

    def reschedule(self, schedule: YearlySchedule) -> None:
        """Register the yearly deployment with this schedule."""
        self._yearly = _apply(yearly_deployment(self._root, schedule, self._work_pool))
        self.schedule = schedule

    def emit(self, files: list[str]) -> None:
        """Send the event that says which files changed.

        Unlike `emit_event`, this raises if the server did not get the event.
        """
        resource = {"prefect.resource.id": resource_id(self._root)}
        event = Event.model_validate(
            {"event": EVENT, "resource": resource, "payload": {"files": files}}
        )
        self._client.request("POST", "/events", json=[event.model_dump(mode="json")])

    def replans(self) -> set[UUID]:
        """Return the ids of the latest replans, finished or not."""
        return {run.id for run in self._runs(self._replan, list(StateType))}

    def ended(self) -> list[tuple[str, FlowRun]]:
        """List each deployment's latest finished runs, oldest first."""
        return [
            (kind, run)
            for kind, deployment in (
                (message("Yearly run"), self._yearly),
                (message("Replan"), self._replan),
            )
            for run in reversed(self._runs(deployment, TERMINAL_STATES))
        ]

    def awaiting_retry(self) -> list[FlowRun]:
        """List the runs that met a transient fault, and wait for another try."""
        return [*self._awaiting_retry(self._yearly), *self._awaiting_retry(self._replan)]

    def close_abandoned(self) -> None:
        """Mark the runs that a dead runner left as crashed, and schedule a yearly one again."""
        for deployment in (self._yearly, self._replan):
            for run in (*self._runs(deployment, _UNDER_WAY), *self._awaiting_retry(deployment)):
                if run.work_pool_name:
                    continue
                if deployment == self._yearly and run.state_type != StateType.CANCELLING:
                    self._client.create_flow_run_from_deployment(
                        deployment,
                        parameters=run.parameters,
                        state=Scheduled(scheduled_time=run.expected_start_time),
                        idempotency_key=f"after {run.id}",
                    )
                crashed: State[None] = Crashed(message=_ABANDONED)
                self._client.set_flow_run_state(run.id, crashed, force=True)

    def _awaiting_retry(self, deployment: UUID) -> list[FlowRun]:
        """List the runs that wait for a retry, which only their own process would make."""
        waiting = self._runs(deployment, [StateType.SCHEDULED], name={"any_": ["AwaitingRetry"]})
        return [run for run in waiting if run.empirical_policy.retry_type == "in_process"]

    def _runs(
        self, deployment: UUID, states: Collection[StateType], **more: object
    ) -> list[FlowRun]:
        state = {"type": {"any_": [*states]}, **more}
        wanted = {"deployment_id": {"any_": [deployment]}, "state": state}
        return self._client.read_flow_runs(
            flow_run_filter=FlowRunFilter.model_validate(wanted),
            sort=FlowRunSort.EXPECTED_START_TIME_DESC,
            limit=_RECENT_RUNS,
        )


def require_pool(client: SyncPrefectClient, name: str, create: bool) -> None:
    """Make the work pool if it is missing and `create` is set, or else raise UsageError.

    On Minga's own server no one could have made the pool beforehand.
    """
    if name in [pool.name for pool in client.read_work_pools()]:
        return
    if not create:
        raise UsageError(
            message(
                "The Prefect server has no work pool named {name!r}. Make one with `prefect "
                "work-pool create --type process NAME`.",
                name=name,
            )
        )
    from prefect.workers.process import ProcessWorker

    template = ProcessWorker.get_default_base_job_template()
    try:
        pool = WorkPoolCreate(name=name, type=ProcessWorker.type, base_job_template=template)
    except ValueError as error:
        raise UsageError(
            message("{name!r} cannot name a work pool. Use letters and dashes.", name=name)
        ) from error
    client.create_work_pool(pool)


def _apply(deployment: RunnerDeployment) -> UUID:
    try:
        return cast(UUID, deployment.apply())
    except DeploymentApplyError as error:
        raise UsageError(
            message(
                "The Prefect server refused {full_name}: {error}",
                full_name=deployment.full_name,
                error=error,
            )
        ) from error
