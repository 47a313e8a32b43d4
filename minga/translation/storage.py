"""Keeps messages translatable through JSON: their parts are stored beside the English text."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from minga.translation.messages import Message

Value = TypeVar("Value")


def store_messages(value: object) -> dict[str, Any]:
    """Return the parts of each message in nested dataclasses and sequences, by its English text."""
    return {str(found): _encode(found) for found in _find(value)}


def restore_messages(value: Value, stored: Mapping[str, Any]) -> Value:
    """Return a copy of a value, in which the texts that `store_messages` saw are messages again."""
    restored: Any = value
    if not stored:
        return value
    if isinstance(value, str):
        restored = _decode(stored.get(value, value))
    elif isinstance(value, tuple | list):
        restored = type(value)(restore_messages(item, stored) for item in value)
    elif is_dataclass(value) and not isinstance(value, type):
        parts = {field.name: getattr(value, field.name) for field in fields(value)}
        restored = replace(value, **{n: restore_messages(p, stored) for n, p in parts.items()})
    return restored  # type: ignore[no-any-return]


def _find(value: object) -> Iterator[Message]:
    if isinstance(value, Message):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from _find(item)
    elif is_dataclass(value):
        for field in fields(value):
            yield from _find(getattr(value, field.name))


def _encode(value: str | float) -> Any:
    if not isinstance(value, Message):
        return value
    return {"phrase": value.phrase, "values": {n: _encode(v) for n, v in value.values.items()}}


def _decode(stored: Any) -> Any:
    if not isinstance(stored, dict):
        return stored
    return Message(stored["phrase"], {n: _decode(v) for n, v in stored["values"].items()})
