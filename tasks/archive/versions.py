"""What must be the same for a plan to repeat byte for byte."""

import json
import platform
from importlib import metadata

from minga.tasks.archive.manifest import sha256
from minga.tasks.fingerprint import fingerprint
from minga.tasks.stages import PLANNING


def current_versions() -> dict[str, str]:
    code: dict[str, str] = {}
    libraries: dict[str, str] = {}
    for stage in PLANNING:
        found = fingerprint(stage.module)
        code |= found["code"]
        libraries |= found["versions"]
    return {
        "minga": metadata.version("minga"),
        "code": sha256(json.dumps(code, sort_keys=True).encode()),
        "platform": f"{platform.system()} {platform.machine()}",
        **dict(sorted(libraries.items())),
    }
