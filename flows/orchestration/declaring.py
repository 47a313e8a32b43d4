"""The decorators that make a function one of Minga's flows. Its first argument is `workspace`."""

import inspect
import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from prefect import Flow, State, tags
from prefect.context import FlowRunContext
from prefect.logging.handlers import APILogHandler
from prefect.runtime import flow_run

from minga.errors import InputError
from minga.flows.orchestration.artifacts import attach_plan
from minga.flows.orchestration.retries import request_retry
from minga.params import read_params
from minga.tasks.workspace import folder_name, locked, paths

TAG = "minga"
"""Every run has this tag, so that one automation can watch them all."""

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
YearOf = Callable[[Path, Mapping[str, Any]], object]
"""Finds the year that a run is about, from its workspace and its arguments."""
_LOGGERS = ("minga", "minga.tasks", "minga.flows")


class _TaggedFlow(Flow[Arguments, Result]):
    """A flow whose runs have the tag from the start. Prefect's events miss one added later."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        with tags(TAG):
            return super().__call__(*arguments, **options)


def _year_in_settings(root: Path, _: Mapping[str, Any]) -> int:
    return read_params(root / paths.PARAMS).year


def workspace_flow(
    name: str, year_of: YearOf = _year_in_settings
) -> Callable[[Callable[Arguments, Result]], Flow[Arguments, Result]]:
    """Declare a flow whose runs are named, tagged, logged, and retried after a transient fault."""
    return lambda work: _declare(name, year_of, work, work)


def planning_flow(
    name: str, year_of: YearOf = _year_in_settings
) -> Callable[[Callable[Arguments, Result]], Flow[Arguments, Result]]:
    """Declare a `workspace_flow` that locks its workspace, and attaches the plan that it leaves."""

    def declare(work: Callable[Arguments, Result]) -> Flow[Arguments, Result]:
        def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
            given = inspect.signature(work).bind(*arguments, **options).arguments
            root = Path(given["workspace"]).resolve()
            with locked(root):
                result = work(*arguments, **options)
                attach_plan(root, result.message if isinstance(result, State) else None)
                return result

        return _declare(name, year_of, work, run)

    return declare


def _declare(
    name: str, year_of: YearOf, bare: Callable[Arguments, Result], work: Callable[Arguments, Result]
) -> Flow[Arguments, Result]:
    """Make the flow. Its `fn` does `work` in its own run, and `bare` when called any other way."""

    @wraps(bare)
    def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> Any:
        context = FlowRunContext.get()
        if not (context and context.flow and context.flow.fn is run):
            return bare(*arguments, **options)
        with logging_to_run():
            try:
                return work(*arguments, **options)
            except Exception as error:
                if failed := request_retry(error):
                    return failed
                raise

    return _TaggedFlow(
        run, name=name, flow_run_name=lambda: _run_name(year_of), persist_result=False
    )


def _run_name(year_of: YearOf) -> str:
    root = Path(flow_run.parameters["workspace"]).resolve()
    with suppress(InputError):  # The run itself will say what is wrong.
        return f"{folder_name(root)}-{year_of(root, flow_run.parameters)}".lstrip("-")
    return folder_name(root) or TAG


@contextmanager
def logging_to_run() -> Iterator[None]:
    """Within a flow, add what Minga logs to the run's logs, each line under its own task.

    Unless the `minga` logger has a level, it follows Prefect's (PREFECT_LOGGING_LEVEL).
    """
    run, handler = flow_run.id, APILogHandler()
    handler.addFilter(lambda _: flow_run.id == run)  # Other threads may carry out other runs.
    top, *parts = map(logging.getLogger, _LOGGERS)
    with ExitStack() as undo:
        if top.level == logging.NOTSET:
            top.setLevel(logging.getLogger("prefect").getEffectiveLevel())
            undo.callback(top.setLevel, logging.NOTSET)
        # The terminal keeps the parts' records from reaching the top.
        for logger in (top, *(part for part in parts if not part.propagate)):
            logger.addHandler(handler)
            undo.callback(logger.removeHandler, handler)
        yield
