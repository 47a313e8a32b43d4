"""What runs on a Dask worker.

It keeps planning processes between trials, since one takes longer to start than many trials do.
"""

import asyncio
from collections.abc import Iterator
from contextlib import closing, contextmanager
from threading import Lock, Timer
from typing import Any
from uuid import UUID

from prefect import get_client, task
from prefect.cache_policies import NO_CACHE
from prefect.context import SettingsContext

from minga.errors import UsageError
from minga.tasks.prefect_internals import flush_records
from minga.tasks.scenarios import PLANNING_PROCESS, PlanningProcess, plan_job
from minga.tasks.steps import current_versions
from minga.translation import join, message
from minga.versions import forget_versions

Versions = dict[str, str]
IDLE_SECONDS = 120
"""A process that has waited so long is closed: its run may have been interrupted."""

_lock = Lock()
_idle: dict[PlanningProcess, Timer] = {}


def worker_versions() -> Versions:
    """Return this process's versions and the hashes of its code, which a worker must share."""
    forget_versions()  # A worker's plans run in new processes, with what is installed now.
    versions, code = current_versions(PLANNING_PROCESS, plan_job.__module__, "prefect")
    return versions | code


def differences(wanted: Versions, found: Versions) -> list[str]:
    """Describe each way in which a worker's versions are not those wanted.

    Another platform is allowed, and so is another build or licence of the same CPLEX.
    """
    names = [
        name
        for name in sorted({*wanted, *found} - {"platform"})
        if wanted.get(name, "").split(",")[0] != found.get(name, "").split(",")[0]
    ]
    files = [name for name in names if "/" in name]
    return [
        *(
            message(
                "{n} {found} instead of {wanted}", n=n, found=found.get(n), wanted=wanted.get(n)
            )
            for n in names
            if n not in files
        ),
        *(message("other Minga code, as in {file}", file=file) for file in files[:1]),
    ]


@task(name="scenario", task_run_name="{name}", cache_policy=NO_CACHE, persist_result=False)
def plan_scenario(name: str, call: bytes, versions: Versions) -> bytes:
    """Plan one scenario, and return its files, pickled."""
    _require_same(versions)
    with closing(PlanningProcess()) as process:
        return process.answer(call)


@task(name="trial", task_run_name="{name}", cache_policy=NO_CACHE, persist_result=False)
def run_trial(name: str, call: bytes, versions: Versions) -> bytes:
    """Run one trial of `minga capacity`, and return its answer, pickled."""
    _require_same(versions)
    with borrowed_process() as process:
        return process.answer(call)


def _require_same(versions: Versions) -> None:
    """Compare the versions again, since a worker may join after the others were examined."""
    if different := differences(versions, worker_versions()):
        raise UsageError(message("The worker has {different}.", different=join(", ", different)))


async def examine(settings: dict[str, Any], flow_run: UUID) -> tuple[Versions, str | None]:
    """Return this worker's versions, and why it cannot see the flow's run, if it cannot."""
    await flush()  # An interrupted run may have left a connection to a server that is gone.
    versions = await asyncio.to_thread(worker_versions)
    try:
        with SettingsContext(**settings):
            async with get_client() as client:
                await client.read_flow_run(flow_run)
    except Exception as error:
        return versions, str(error).partition("\n")[0] or type(error).__name__
    return versions, None


async def flush() -> None:
    """Send Prefect the records still queued, and let go of its server and of idle processes."""
    await asyncio.to_thread(close_idle_processes)
    await asyncio.to_thread(flush_records)


@contextmanager
def borrowed_process() -> Iterator[PlanningProcess]:
    """Lend an idle process, or a new one. It is kept afterwards, unless the block raises."""
    with _lock:
        process, timer = _idle.popitem() if _idle else (None, None)
    if timer:
        timer.cancel()
    process = process or PlanningProcess()
    try:
        yield process
    except BaseException:
        process.close()
        raise
    timer = Timer(IDLE_SECONDS, _close_if_idle, [process])
    timer.daemon = True
    with _lock:
        _idle[process] = timer
        timer.start()


def close_idle_processes() -> None:
    """Close every process that is waiting for a trial."""
    with _lock:
        waiting = list(_idle)
    for process in waiting:
        _close_if_idle(process)


def _close_if_idle(process: PlanningProcess) -> None:
    with _lock:
        timer = _idle.pop(process, None)
    if timer:
        timer.cancel()
        process.close()
