"""Fixes what this run works from: the inputs, every setting, and the code's fingerprints."""

from typing import Any

from ruamel.yaml import YAML

from minga.errors import InputError, Problem
from minga.params import read_params
from minga.tasks import paths
from minga.tasks.baseline_file import encode
from minga.tasks.desk import Desk
from minga.tasks.fingerprint import fingerprint
from minga.tasks.folders import is_litter
from minga.tasks.stages import PLANNING


def run(desk: Desk) -> None:
    params = read_params(desk.root / paths.PARAMS)
    YAML(pure=True).dump(params.model_dump(mode="json"), desk.output(paths.RESOLVED_PARAMS))
    snapshot = desk.output(paths.SNAPSHOT)
    snapshot.mkdir()
    for name, content in _tables(desk).items():
        (snapshot / name).write_bytes(content)
    baseline = desk.root / paths.BASELINE
    content = baseline.read_bytes() if baseline.exists() else encode(None)
    desk.output(paths.BASELINE_SNAPSHOT).write_bytes(content)
    for stage in PLANNING:
        desk.save(paths.fingerprint_of(stage.name), dict[str, Any], fingerprint(stage.module))


def _tables(desk: Desk) -> dict[str, bytes]:
    place = paths.RAW
    tables = {}
    try:
        for path in sorted((desk.root / paths.RAW).iterdir()):
            place = paths.RAW / path.name
            if not is_litter(path) and not path.is_dir():
                tables[path.name] = path.read_bytes()
    except OSError as error:
        advice = f"cannot be read: {error.strerror}. The hospital's tables belong in {paths.RAW}."
        raise InputError([Problem(str(place), advice)]) from error
    return tables
