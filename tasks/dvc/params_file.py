"""What DVC demands of params.yaml, which it loads as variables before it runs any stage."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from minga.errors import InputError, Problem
from minga.files import read_yaml
from minga.translation import message


def require_quoted_dates(path: Path) -> None:
    """Raise InputError for each date that has no quotes: DVC's variables cannot hold one."""
    problems = [
        Problem(
            path.name,
            message('{key}: DVC cannot load a bare date. Write "{date}".', key=key, date=found),
        )
        for key, found in _dates(read_yaml(path), ())
    ]
    if problems:
        raise InputError(problems)


def _dates(value: object, keys: tuple[str, ...]) -> Iterator[tuple[str, date]]:
    if isinstance(value, date):
        yield ".".join(keys), value
    elif isinstance(value, list):
        for item in value:
            yield from _dates(item, keys)
    elif isinstance(value, dict):
        for key, item in value.items():
            if isinstance(key, str):  # DVC passes over other keys.
                yield from _dates(item, (*keys, key))
