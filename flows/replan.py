"""The flow that repairs a published plan."""

from pathlib import Path

from minga.flows.orchestration import planning_flow
from minga.tasks.archive import load_published
from minga.tasks.dvc import baseline_set_to
from minga.tasks.prefect_tasks import update_all
from minga.tasks.workspace import locked

__all__ = ["replan"]


@planning_flow("replan")
def replan(workspace: str | Path, name: str | None = None) -> list[str]:
    """Repair a published plan, the newest by default, for today's inputs.

    Returns the names of the planning stages that ran.
    """
    root = Path(workspace).resolve()
    with locked(root):
        published = load_published(root, name)
        if published.is_current_plan(root):
            return []
        with baseline_set_to(root, published.baseline):
            return update_all(root, "minga replan")
