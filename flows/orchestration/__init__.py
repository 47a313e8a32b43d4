"""What every flow of Minga's does in Prefect: its name, tag, logs, artifacts and retries."""

from minga.flows.orchestration.artifacts import attach_audit, attach_capacity, attach_comparison
from minga.flows.orchestration.declaring import TAG, planning_flow, workspace_flow
from minga.flows.orchestration.retries import raise_if_retried
