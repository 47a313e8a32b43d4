"""The names of the event that starts a replan, and of the workspace that emits it."""

from pathlib import Path

from minga.tasks.workspace import workspace_name

EVENT = "minga.inputs.changed"


def resource_id(root: Path) -> str:
    """Return the id under which the workspace emits its events."""
    return f"minga.workspace.{workspace_name(root)}"
