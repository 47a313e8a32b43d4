"""Tells the faults that pass by themselves, such as a busy workspace or a remote that is down."""

import errno
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from minga.errors import InputError

_NETWORK_DOWN = {errno.ENETDOWN, errno.ENETUNREACH, errno.EHOSTDOWN, errno.EHOSTUNREACH}
_IN_USE_ON_WINDOWS = {5, 32, 33}
_HTTP_TRY_LATER = {408, 429, 500, 502, 503, 504}

_retries_allowed = ContextVar("retries_allowed", default=True)


@contextmanager
def without_retries() -> Iterator[None]:
    """Make flows within the block fail at their first fault, since someone is waiting."""
    token = _retries_allowed.set(False)
    try:
        yield
    finally:
        _retries_allowed.reset(token)


def is_worth_retrying(error: BaseException) -> bool:
    """Whether retries are allowed here, and the error or one of its causes is transient."""
    if not _retries_allowed.get() or isinstance(error, InputError):
        return False
    return any(map(_is_transient, _causes(error)))


def _causes(error: BaseException | None) -> list[BaseException]:
    found: list[BaseException] = []
    while error is not None and error not in found:
        found.append(error)
        error = error.__cause__ or error.__context__
    return found


def _is_transient(error: BaseException) -> bool:
    """Whether an error passes by itself. A taken lock, Minga's or DVC's, is a TimeoutError."""
    return (
        isinstance(error, ConnectionError | TimeoutError | socket.gaierror)
        or getattr(error, "errno", None) in _NETWORK_DOWN
        or getattr(error, "winerror", None) in _IN_USE_ON_WINDOWS
        or getattr(error, "status", None) in _HTTP_TRY_LATER
    )
