"""Reads a workspace's tables outside the pipeline, which one command may need several times."""

from pathlib import Path

from minga.ingest import Ingested, read_hospital
from minga.params import Params
from minga.tasks.workspace import paths
from minga.tasks.workspace.folders import digest

_last: dict[tuple[Path, str, str], Ingested] = {}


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
