"""What a workspace is called on a Prefect server, which others may share."""

import hashlib
import os
import secrets
from pathlib import Path

from minga.files import lower_ascii, slug, write_atomically
from minga.tasks.workspace import paths

_SEED = paths.WORK / "identity"


def folder_name(root: Path) -> str:
    """Return the workspace's folder's name in small letters, digits and dashes. It may be empty."""
    return slug(lower_ascii(root.name)[:40])


def workspace_name(root: Path) -> str:
    """Name a workspace by its folder and a short hash.

    The path tells copies apart, and a random seed the same path on two machines. A folder that
    only holds scenarios gets no seed.
    """
    seed = root / _SEED
    if not seed.exists() and (root / ".dvc").exists():
        seed.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(seed, secrets.token_hex(16))
    salt = seed.read_bytes() if seed.exists() else b""
    mark = hashlib.sha256(salt + os.fsencode(root)).hexdigest()[:8]
    return f"{folder_name(root)}-{mark}".lstrip("-")
