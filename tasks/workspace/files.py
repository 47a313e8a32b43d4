"""Small things that several commands do with a workspace's files."""

import hashlib
import io
import itertools
import json
import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Any

from ruamel.yaml import YAML

from minga.files import write_atomically
from minga.ingest import Ingested, read_hospital
from minga.params import Params
from minga.tasks.workspace import paths

_last: dict[tuple[Path, str, str], Ingested] = {}


def is_junk(path: Path) -> bool:
    """Whether a file is hidden, one of Excel's lock files, or one that Windows leaves."""
    return path.name.lower().startswith((".", "~$", "thumbs.db", "desktop.ini"))


def digest(folder: Path) -> str:
    """Hash the names and contents of a folder's files."""
    total = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file() and not is_junk(path):
            total.update(os.fsencode(path.relative_to(folder).as_posix()) + b"\0")
            total.update(hashlib.sha256(path.read_bytes()).digest())
    return total.hexdigest()


def read_summary(root: Path) -> dict[str, Any]:
    """Read the current plan's summary.json."""
    summary: dict[str, Any] = json.loads((root / paths.SUMMARY).read_bytes())
    return summary


def encode_settings(params: Params) -> bytes:
    """Write every setting as YAML, defaults included."""
    return _as_yaml(json.dumps(params.model_dump(mode="json")))


@lru_cache(maxsize=4)
def _as_yaml(settings: str) -> bytes:
    """Turn JSON into YAML. That is slow, and a run does it several times."""
    content = io.BytesIO()
    YAML(pure=True).dump(json.loads(settings), content)
    return content.getvalue()


def rewrite_settings(file: Path, text: str) -> None:
    """Replace the text of a user's params.yaml. It keeps its mode, and a link to it stays one."""
    file = file.resolve()
    mode = file.stat().st_mode
    write_atomically(file, text)
    with suppress(OSError):  # Some shares have no modes.
        file.chmod(mode)


def unused_place(root: Path, folder: PurePosixPath, prefix: str = "") -> PurePosixPath:
    """Return the first of `folder`/`prefix`1, `folder`/`prefix`2… that the workspace lacks."""
    places = (folder / f"{prefix}{number}" for number in itertools.count(1))
    return next(place for place in places if not (root / place).exists())


def read_raw(root: Path, params: Params) -> Ingested:
    """Read data/raw, unless it and the settings are as at the last call. Raises InputError."""
    folder = root / paths.RAW
    try:
        key = folder, params.model_dump_json(), digest(folder)
    except OSError:  # Reading says what is wrong.
        return read_hospital(folder, params)
    if known := _last.get(key):
        return known
    tables = read_hospital(folder, params)
    _last.clear()
    if digest(folder) == key[-1]:  # No table was saved meanwhile.
        _last[key] = tables
    return tables
