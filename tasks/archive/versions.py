"""The versions that a manifest records, and that an audit compares."""

import json

from minga.tasks.archive.manifest import sha256
from minga.tasks.steps import current_versions


def manifest_versions() -> dict[str, str]:
    """Return today's versions, with one hash for all of the stages' code."""
    versions, code = current_versions()
    code_hash = sha256(json.dumps(code, sort_keys=True).encode())
    return {"minga": versions["minga"], "code": code_hash} | versions
