"""Shows a rule only the fields that it has declared, so that it cannot forget to declare one."""

from collections.abc import Hashable, Iterable
from typing import Any, NoReturn, TypeVar, cast

from minga.domain import Box, Doctor
from minga.rules.rule import Rule

Row = TypeVar("Row", Box, Doctor)


def as_declared(rule: Rule, row: Row) -> Row:
    """Return a stand-in for a doctor or a box, which has only the fields that the rule reads."""
    declaration = _declaration(row)
    advice = f"{type(rule).__name__}.{declaration}"
    return cast(Row, _StandIn(row, getattr(rule, declaration), advice))


def distinct_as_declared(rule: Rule, rows: Iterable[Row]) -> list[tuple[Row, list[int]]]:
    """List one stand-in for each set of rows that a rule cannot tell apart, with their places."""
    found: dict[Hashable, tuple[Row, list[int]]] = {}
    for place, row in enumerate(rows):
        key = tuple(getattr(row, field) for field in getattr(rule, _declaration(row)))
        if key not in found:
            found[key] = as_declared(rule, row), []
        found[key][1].append(place)
    return list(found.values())


def _declaration(row: Box | Doctor) -> str:
    return "doctor_fields" if isinstance(row, Doctor) else "box_fields"


class _StandIn:
    def __init__(self, row: Any, fields: Iterable[str], declaration: str) -> None:
        vars(self).update({field: getattr(row, field) for field in fields})
        self._declaration = declaration

    def __getattr__(self, field: str) -> NoReturn:
        raise AttributeError(f"the rule reads {field!r}: add it to {self._declaration}")
