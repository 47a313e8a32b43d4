"""Compares the hospital that a publication stored with what its tables are read as today."""

from collections.abc import Iterator
from pathlib import Path

from minga.domain import Hospital
from minga.errors import InputError
from minga.ingest import read_hospital, summarise_problems
from minga.params import Params
from minga.translation import listing, message

_MOST_ERRORS = 3


def changes_in_reading(tables: Path, params: Params, stored: Hospital) -> tuple[str, ...]:
    """Say how today's reading of some tables differs from a hospital. Empty if it does not."""
    try:
        today = read_hospital(tables, params).hospital
    except InputError as error:
        verdict = message(
            "The reading has changed: this version refuses its tables. The plan was checked "
            "against the hospital that it stored."
        )
        return (verdict, *summarise_problems(error.problems, _MOST_ERRORS))
    if today == stored and today.interruptions == stored.interruptions:
        return ()
    verdict = message(
        "The reading has changed: this version reads its tables as another hospital. The plan was "
        "checked against the hospital that it stored."
    )
    return (verdict, *_differences(stored, today))


def _differences(stored: Hospital, today: Hospital) -> Iterator[str]:
    changed = {
        entry.name
        for kind in ("doctors", "boxes", "specialties")
        for entry in set(getattr(stored, kind)) ^ set(getattr(today, kind))
    }
    if changed:
        yield message("Read differently: {names}.", names=listing(sorted(changed)))
