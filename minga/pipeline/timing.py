"""Divides a run's `solver.time_limit` among its stages."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from time import monotonic

from minga.domain import Hospital
from minga.errors import NoPlanError
from minga.params import Params

_began = ContextVar[float | None]("began", default=None)


def timed_run() -> AbstractContextManager[None]:
    """Count the stages in the block as one run, in which each may use what earlier ones left."""
    return _beginning_at(monotonic())


def untimed_run() -> AbstractContextManager[None]:
    """Run the stages in the block as if there were no time limit, so that their bytes repeat."""
    return _beginning_at(math.inf)


@contextmanager
def within_share(params: Params, begins: float, ends: float) -> Iterator[None]:
    """Stop the searches in the block once the share `ends` of the run's limit is spent.

    Outside a run, as under `dvc repro`, the share `begins` counts as spent already. A NoPlanError
    that proves nothing leaves as one of the time limit, if that has stopped a search.
    """
    limit, began = params.solver.time_limit, _began.get()
    if limit is None:
        yield
        return
    from minga.solvers import deadline, stopped_early  # It loads numpy.

    spent = begins * limit if began is None else monotonic() - began
    with deadline(ends * limit - spent, limit - spent):
        try:
            yield
        except NoPlanError as error:
            if stopped_early() and not error.proven:
                raise NoPlanError((), proven=False, stopped_early=True) from None
            raise


def explain_in_time(
    error: NoPlanError, hospital: Hospital, params: Params, spent: float = 0
) -> NoPlanError:
    """Add causes and remedies to an error in the time left. `spent` is as `begins` above."""
    from minga.questions.no_plan import explain  # It loads every solver.

    with within_share(params, spent, 1):
        return explain(error, hospital, params)


@contextmanager
def _beginning_at(moment: float) -> Iterator[None]:
    """A run within another keeps that one's clock."""
    outer = _began.get()
    token = _began.set(moment if outer is None else outer)
    try:
        yield
    finally:
        _began.reset(token)
