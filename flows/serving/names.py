"""What a workspace is called on a Prefect server, which others may share."""

import hashlib
import os
import secrets
from pathlib import Path

from minga.files import lower_ascii, slug, write_atomically
from minga.tasks.workspace import paths

EVENT = "minga.inputs.changed"
_SEED = paths.WORK / "identity"


def workspace_name(root: Path) -> str:
    """Name a workspace by its folder and a short hash.

    The path tells copies apart, and a random seed the same path on two machines.
    """
    seed = root / _SEED
    if not seed.exists():
        seed.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(seed, secrets.token_hex(16))
    mark = hashlib.sha256(seed.read_bytes() + os.fsencode(root)).hexdigest()[:8]
    return f"{slug(lower_ascii(root.name)[:40])}-{mark}".lstrip("-")


def resource_id(root: Path) -> str:
    """Return the id under which the workspace emits its events."""
    return f"minga.workspace.{workspace_name(root)}"
