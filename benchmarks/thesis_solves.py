"""(P) and its relaxations against the clock, each in a process of its own."""

import math
import multiprocessing
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from multiprocessing.connection import Connection
from typing import Any

from minga.domain import Hospital
from minga.params import Params
from minga.planning.whole_model import WholeModelLimits, lagrangian_bounds, whole_model_result
from minga.solvers import BUDGETS

UNLIMITED_NODES = 10**9
GRACE = 1.6
"""A process is killed after this many times its limit, which leaves time to build the model."""


@dataclass(frozen=True)
class TimeLimits(WholeModelLimits):
    """Solver limits with a time limit too, which only benchmarks use."""

    seconds: float = math.inf

    def highs_options(self) -> dict[str, Any]:
        """Express the limits as HiGHS's options, the time limit included."""
        return super().highs_options() | {"time_limit": self.seconds}

    def cplex_options(self) -> dict[str, float]:
        """Express the limits as CPLEX's parameters, the time limit included."""
        return super().cplex_options() | {"timelimit": self.seconds}


@dataclass(frozen=True)
class MethodResult:
    """Where a method stood when it ended, or was stopped."""

    value: float | None = None
    bound: float = math.inf
    history: tuple[float, ...] = ()
    """The bound of each iteration."""
    stopped: bool = True
    seconds: float = 0.0
    """Building the model included."""


def solve_within(
    method: str, hospital: Hospital, known_value: float, seconds: float
) -> MethodResult:
    """Run one method in a process of its own, for about `seconds`, and return its last result.

    `method` is a value of `bounds.free_quotas`.
    """
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(
        target=_send_progress, args=(sender, method, hospital, known_value, seconds)
    )
    child.start()
    try:
        sender.close()
        latest: MethodResult = receiver.recv()
        began = time.perf_counter()
        deadline = began + seconds * GRACE
        while receiver.poll(max(deadline - time.perf_counter(), 0)):
            if (update := receiver.recv()) is None:
                break
            latest = update
        return replace(latest, seconds=time.perf_counter() - began)
    finally:
        child.kill()
        child.join()


def _send_progress(
    sender: Connection, method: str, hospital: Hospital, known_value: float, seconds: float
) -> None:
    sender.send(MethodResult())
    for result in _progress(method, hospital, known_value, seconds):
        sender.send(result)
    sender.send(None)


def _progress(
    method: str, hospital: Hospital, known_value: float, seconds: float
) -> Iterator[MethodResult]:
    if method == "lagrangian":
        least, limits = MethodResult(), TimeLimits(BUDGETS["normal"].nodes, seconds=seconds / 3)
        times = [time.perf_counter()]
        for bound in lagrangian_bounds(hospital, known_value, Params(), limits):
            least = MethodResult(None, min(least.bound, bound), (*least.history, bound))
            times.append(time.perf_counter())
            yield least
        # A subproblem that runs out of time can end the method, by leaving it no subgradient.
        longest = max(end - start for start, end in pairwise(times))
        yield replace(least, stopped=longest >= limits.seconds)
    else:
        limits = TimeLimits(UNLIMITED_NODES, relaxed=method == "lp", seconds=seconds)
        end = whole_model_result(hospital, Params(), limits)
        proven = end.value is not None and math.isclose(end.value, end.bound, abs_tol=1e-3)
        bound = end.bound if proven or not limits.relaxed else math.inf
        yield MethodResult(end.value, bound, stopped=not proven)
