"""The flow that plans a workspace."""

from pathlib import Path

from minga.flows.orchestration import planning_flow
from minga.tasks.dvc import baseline_set_to
from minga.tasks.prefect_tasks import update_all
from minga.tasks.workspace import locked

__all__ = ["plan"]


@planning_flow("plan")
def plan(workspace: str | Path) -> list[str]:
    """Make a workspace's full plan. Returns the names of the planning stages that ran."""
    root = Path(workspace).resolve()
    with locked(root), baseline_set_to(root, None):
        return update_all(root, "minga plan")
