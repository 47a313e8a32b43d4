"""Times one call."""

import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def timed(function: Callable[[], Result]) -> tuple[float, Result]:
    """Call a function, and return the seconds that it took and its result."""
    began = time.perf_counter()
    result = function()
    return time.perf_counter() - began, result
