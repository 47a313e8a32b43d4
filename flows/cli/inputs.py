"""Reads a workspace's inputs as they are now, outside the pipeline."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from minga.errors import InputError
from minga.flows.messages import clear_errors, shortened
from minga.ingest import Ingested
from minga.params import Params, read_params
from minga.tasks.dvc import require_tables
from minga.tasks.workspace import paths, read_raw, require_workspace


def read_inputs(root: Path) -> tuple[Ingested, Params]:
    """Read the tables and the settings. Raises InputError with the faults of both together."""
    require_workspace(root, str(paths.PARAMS))
    require_tables(root)
    try:
        inputs = _read(root)
    except InputError as error:
        raise shortened(root, error) from None
    clear_errors(root)
    return inputs


def _read(root: Path) -> tuple[Ingested, Params]:
    try:
        params = read_params(root / paths.PARAMS)
    except InputError as in_settings:
        try:
            read_raw(root, Params())
        except InputError as in_tables:
            raise InputError(in_settings.problems + in_tables.problems) from None
        raise
    return read_raw(root, params), params


@contextmanager
def reporting_all_faults(root: Path) -> Iterator[None]:
    """Add the other inputs' faults to an InputError, since the pipeline stops at the first."""
    try:
        yield
    except InputError:
        read_inputs(root)
        raise
