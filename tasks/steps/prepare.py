"""The step that fixes what a run works from."""

from pathlib import Path
from typing import Any

from minga.errors import InputError, Problem
from minga.params import read_params
from minga.pipeline import STAGES, outputs
from minga.tasks.steps.fingerprint import Fingerprints
from minga.tasks.workspace import (
    WorkspaceContext,
    digest,
    encode_baseline,
    encode_settings,
    is_junk,
    paths,
    stored_previous,
    write_value,
)
from minga.translation import message, system_message


def prepare(context: WorkspaceContext) -> None:
    """Copy the tables and the baseline, and write every setting and the fingerprints."""
    params = read_params(context.root / paths.PARAMS)
    context.scratch_path(paths.RESOLVED_PARAMS).write_bytes(encode_settings(params))
    snapshot = context.path_for(outputs.TABLES)
    snapshot.mkdir()
    for name, content in _read_tables(context.root).items():
        (snapshot / name).write_bytes(content)
    baseline = context.root / paths.BASELINE
    content = baseline.read_bytes() if baseline.exists() else encode_baseline(None)
    context.scratch_path(paths.place_of(outputs.BASELINE)).write_bytes(content)
    context.save(outputs.PREVIOUS, stored_previous(context.root / paths.PREVIOUS))
    fingerprints = Fingerprints()
    for stage in STAGES:
        target = context.scratch_path(paths.fingerprint_of(stage.name))
        write_value(target, dict[str, Any], fingerprints.of(stage.module))


def has_new_inputs(root: Path) -> bool:
    """Tell quickly, without DVC, whether the tables or the settings differ from the snapshot.

    A stage may be stale for other reasons too.
    """
    try:
        if digest(root / paths.RAW) != digest(root / paths.SNAPSHOT):
            return True
        return read_params(root / paths.PARAMS) != read_params(root / paths.RESOLVED_PARAMS)
    except (OSError, InputError):  # The run will say what is wrong.
        return False


def _read_tables(root: Path) -> dict[str, bytes]:
    place = paths.RAW
    tables = {}
    try:
        for path in sorted((root / paths.RAW).iterdir()):
            place = paths.RAW / path.name
            if not is_junk(path) and not path.is_dir():
                tables[path.name] = path.read_bytes()
    except OSError as error:
        advice = message(
            "cannot be read: {cause}. The hospital's tables belong in {raw}.",
            cause=system_message(error),
            raw=paths.RAW,
        )
        raise InputError([Problem(str(place), advice)]) from error
    return tables
