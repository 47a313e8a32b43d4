"""A workspace's folder: where things are in it, its lock, and the stages' files."""

from minga.tasks.workspace import paths
from minga.tasks.workspace.baseline_file import (
    command_for,
    decode_baseline,
    encode_baseline,
    stored_baseline,
)
from minga.tasks.workspace.context import WorkspaceContext, read_value, write_value
from minga.tasks.workspace.delivery import (
    deliver,
    is_delivered_workbook,
    is_edited,
    is_workbook_edited,
    keep_if_edited,
    note_delivered,
)
from minga.tasks.workspace.files import (
    digest,
    encode_settings,
    is_junk,
    read_raw,
    read_summary,
    rewrite_settings,
    unused_place,
)
from minga.tasks.workspace.identity import folder_name, workspace_name
from minga.tasks.workspace.locking import locked, require_workspace
from minga.tasks.workspace.previous_file import (
    encode_previous,
    keep_previous,
    previous_beside,
    stored_previous,
)
