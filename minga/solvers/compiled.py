"""Compiles the innermost loops of the searches to machine code, with numba.

A kernel is plain Python over numpy arrays, numbers, tuples and a numpy Generator. It gives the same
bytes compiled or not, on any processor, as long as it keeps to exact arithmetic: the four
operations and square roots, and integers that do not overflow. Slices, array expressions and most
numpy functions are slow to compile, so it uses loops, on arrays that its caller allocates.

It may call the plain functions of its own file, and no others: numba keeps the machine code on
disk until that one file changes.
"""

import logging
from collections.abc import Callable
from contextlib import AbstractContextManager
from inspect import isfunction
from pickle import UnpicklingError
from threading import Lock
from time import perf_counter
from typing import Any, Generic, ParamSpec, TypeVar

from minga.translation import message

log = logging.getLogger(__name__)

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

LOADING_SECONDS = 0.5

_loading = Lock()
_registered: set[Callable[..., Any]] = set()


class Kernel(Generic[Arguments, Result]):
    """Decorates a function to run as machine code, during which other threads can run too.

    numba is slow to import, so it loads with the first call.
    """

    def __init__(self, function: Callable[Arguments, Result]) -> None:
        self.interpreted = function
        """The function as Python runs it: far slower, with the same results."""
        self.__doc__ = function.__doc__
        self._compiled: Callable[Arguments, Result] | None = None
        self._interpreted_seconds = 0.0

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        """Run the machine code, which is first compiled, or read from the disk."""
        with _loading:
            self._compiled = self._compiled or _load(self.interpreted, args)
        return self._compiled(*args, **kwargs)

    def on_little_data(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        """Run in Python, until such calls have taken as long as loading the machine code would.

        The clock changes no result, since both ways give the same.
        """
        if self._compiled or self._interpreted_seconds > LOADING_SECONDS:
            return self(*args, **kwargs)
        began = perf_counter()
        result = self.interpreted(*args, **kwargs)
        self._interpreted_seconds += perf_counter() - began
        return result


def _load(function: Any, args: tuple[Any, ...]) -> Any:
    """Get the machine code for arguments like these, from the disk if it is there and sound."""
    from numba import config, njit, typeof
    from numba.extending import register_jitable

    if config.DISABLE_JIT:
        return function
    for other in function.__globals__.values():
        if isfunction(other) and other.__module__ == function.__module__:
            if other not in _registered:
                register_jitable(error_model="numpy")(other)
            _registered.add(other)
    types = tuple(map(typeof, args))
    with _announcing():
        try:
            compiled = njit(function, cache=True, nogil=True, error_model="numpy")
            try:
                compiled.compile(types)
            except (EOFError, UnpicklingError, AttributeError, ImportError):
                compiled.recompile()  # This forgets code that is damaged, or from another version.
                compiled.compile(types)
        except (RuntimeError, OSError):  # Nothing can be written, so each process compiles.
            compiled = njit(function, nogil=True, error_model="numpy")
    return compiled


def _announcing() -> AbstractContextManager[object]:
    """Say why nothing happens for a while, if numba begins to compile within the block."""
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        announced = False

        def on_start(self, _: object) -> None:
            if not self.announced:
                self.announced = True
                log.info(message("Compiling a search, which happens only once after an install"))

        def on_end(self, _: object) -> None:
            pass

    listening: AbstractContextManager[object] = event.install_listener("numba:compile", Announcer())
    return listening
