"""What a workspace is called on a Prefect server, which others may share."""

import hashlib
import os
import re
import secrets
import unicodedata
from pathlib import Path

from minga.tasks import paths
from minga.tasks.folders import write_whole

EVENT = "minga.inputs.changed"
_SEED = paths.WORK / "identity"


def workspace_name(root: Path) -> str:
    """The path tells copies apart, and a random seed the same path on two machines."""
    seed = root / _SEED
    if not seed.exists():
        seed.parent.mkdir(parents=True, exist_ok=True)
        write_whole(seed, secrets.token_hex(16))
    mark = hashlib.sha256(seed.read_bytes() + os.fsencode(root)).hexdigest()[:8]
    plain = unicodedata.normalize("NFKD", root.name).encode("ascii", "ignore").decode()
    return "-".join([*re.findall("[a-z0-9]+", plain.lower()[:40]), mark])


def resource_id(root: Path) -> str:
    return f"minga.workspace.{workspace_name(root)}"
