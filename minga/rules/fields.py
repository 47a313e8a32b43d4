"""Shows a rule only the fields that it has declared, so that it cannot forget to declare one."""

from collections.abc import Iterable
from typing import Any, NoReturn, TypeVar, cast

from minga.domain import Box, Doctor
from minga.rules.rule import Rule

Row = TypeVar("Row", Box, Doctor)


def as_declared(rule: Rule, row: Row) -> Row:
    """Return a stand-in for a doctor or a box, which has only the fields that the rule reads."""
    declaration = "doctor_fields" if isinstance(row, Doctor) else "box_fields"
    advice = f"{type(rule).__name__}.{declaration}"
    return cast(Row, _StandIn(row, getattr(rule, declaration), advice))


class _StandIn:
    def __init__(self, row: Any, fields: Iterable[str], declaration: str) -> None:
        vars(self).update({field: getattr(row, field) for field in fields})
        self._declaration = declaration

    def __getattr__(self, field: str) -> NoReturn:
        raise AttributeError(f"the rule reads {field!r}: add it to {self._declaration}")
