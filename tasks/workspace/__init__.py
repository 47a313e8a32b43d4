"""A workspace's folder: where things are in it, its lock, and the stages' files."""

from minga.tasks.workspace import paths
from minga.tasks.workspace.baseline_file import encode_baseline
from minga.tasks.workspace.context import WorkspaceContext, write_value
from minga.tasks.workspace.delivery import deliver, is_edited
from minga.tasks.workspace.folders import digest, is_junk
from minga.tasks.workspace.identity import folder_name, workspace_name
from minga.tasks.workspace.locking import locked, require_workspace

__all__ = [
    "WorkspaceContext",
    "deliver",
    "digest",
    "encode_baseline",
    "folder_name",
    "is_edited",
    "is_junk",
    "locked",
    "paths",
    "require_workspace",
    "workspace_name",
    "write_value",
]
