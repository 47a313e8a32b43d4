"""Has Prefect retry a run after a transient fault, and after no other.

A flow's `retries` would repeat bad input too, and flows have no retry condition. So a run is
granted each retry just before it fails. It then shows as AwaitingRetry, and sets off no alert.
"""

import logging
from uuid import UUID

from prefect import State, get_client
from prefect.runtime import deployment, flow_run
from prefect.states import Failed

from minga.tasks.transient import is_worth_retrying
from minga.translation import message

log = logging.getLogger(__name__)

DELAYS = (2, 5, 15)
"""The seconds before each retry of a flow that a program called."""
DEPLOYED_DELAYS = (*DELAYS, 30, *[60] * 10, *[300] * 10)
"""Those of a deployment's run, for which no one is waiting. They add up to about an hour."""


def request_retry(error: Exception) -> State[None] | None:
    """Grant the run one more try, and return the state that ends this one. None if it must fail."""
    if (delay := _delay_after(error)) is None:
        return None
    with get_client(sync_client=True) as client:
        run = client.read_flow_run(UUID(flow_run.id))
        retries = max(run.run_count, run.empirical_policy.retries or 0)
        policy = run.empirical_policy.model_copy(update={"retries": retries, "retry_delay": delay})
        client.update_flow_run(run.id, empirical_policy=policy)
    log.warning(message("{error}\nWaiting for another try, in {n} s.", error=error, n=delay))
    return Failed(message=str(error))


def raise_if_retried(error: Exception) -> None:
    """Raise an error that a flow would otherwise record as its finding, if a retry may cure it."""
    if _delay_after(error) is not None:
        raise error


def _delay_after(error: Exception) -> int | None:
    if flow_run.id is None or not is_worth_retrying(error):
        return None
    delays = DEPLOYED_DELAYS if deployment.id else DELAYS
    return delays[flow_run.run_count - 1] if flow_run.run_count <= len(delays) else None
