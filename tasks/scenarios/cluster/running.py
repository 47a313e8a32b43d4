"""Runs jobs as Prefect tasks on Dask workers: a scheduler's, or ones that end with the run."""

import logging
import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from tempfile import TemporaryDirectory
from typing import Any

import dask.config
from dask.system import CPU_COUNT
from distributed import Client, KilledWorker, LocalCluster, as_completed
from prefect.context import get_settings_context
from prefect.runtime import flow_run
from prefect_dask.task_runners import DaskTaskRunner

from minga.errors import MingaError, UsageError
from minga.tasks.progress import tracking
from minga.tasks.scenarios import Files, Job, plan_job
from minga.tasks.scenarios.cluster import worker
from minga.translation import join, message

log = logging.getLogger(__name__)

_NO_PAGES: dict[str, list[str]] = {
    f"distributed.{node}.http.routes": [] for node in ("scheduler", "worker")
}
_LITTLE_MONITORING = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.system-monitor.gil.enabled": False,
}
"""Nobody sees these measurements, and they take a twentieth of a core from each worker's plans."""
_SAME_INSTALL = message("Install the same Minga and libraries on every worker as here.")
_REACHABLE_API = message(
    "Workers record their tasks in Prefect, and the server that Minga starts answers only on this "
    "machine. Set PREFECT_API_URL here, with PREFECT_API_AUTH_STRING or PREFECT_API_KEY, to a "
    "server that every worker can reach at that address, and past any proxy (no_proxy)."
)


class Cluster:
    """Workers that have been found usable. `open_cluster` makes one."""

    def __init__(self, runner: DaskTaskRunner, versions: worker.Versions) -> None:
        self._runner, self._versions, self._trials = runner, versions, count(1)

    def plan(self, jobs: Mapping[str, Job]) -> Iterator[tuple[str, Files | MingaError]]:
        """Plan scenarios, and yield each one's name and its files or error as soon as it ends."""
        submitted = {}
        for name, job in jobs.items():
            future = self._submit(worker.plan_scenario, name, plan_job, job)
            submitted[future.wrapped_future] = name, future
        for done in as_completed(submitted, loop=self._runner.client.loop):
            name, future = submitted[done]
            yield name, _result(future)

    def map(self, work: Callable[[Any], Any], jobs: Sequence[Any]) -> Iterator[Any]:
        """Run a trial for each job, and yield the answers in order. Raises the first error."""
        names = (f"trial-{number}" for number in self._trials)
        futures = [self._submit(worker.run_trial, next(names), work, job) for job in jobs]
        for future in futures:
            # Python acts on Ctrl-C only between waits, and `as_completed` makes them short.
            next(as_completed([future.wrapped_future], loop=self._runner.client.loop))
            if isinstance(answer := _result(future), MingaError):
                raise answer
            yield answer

    def _submit(self, task: Any, name: str, work: Callable[[Any], Any], job: object) -> Any:
        call = pickle.dumps((work, job))
        return self._runner.submit(task, {"name": name, "call": call, "versions": self._versions})


@contextmanager
def open_cluster(scheduler: str | None, most_workers: int = CPU_COUNT) -> Iterator[Cluster]:
    """Connect to a scheduler, or with None start local workers, for the length of the block.

    Call this in a flow. Raises UsageError if the scheduler or a worker cannot be used.
    """
    versions = worker.worker_versions()
    with _runner(scheduler, most_workers) as runner:
        _require_usable_workers(runner.client, versions)
        yield Cluster(runner, versions)
        with suppress(Exception):  # The answers are in hand, whatever became of the cluster.
            runner.client.run(worker.flush, on_error="ignore")


def run_jobs(jobs: Mapping[str, Job], scheduler: str | None) -> dict[str, Files | MingaError]:
    """Plan every job on a cluster, and return its files or its error by name."""
    results: dict[str, Files | MingaError] = {}
    with open_cluster(scheduler, len(jobs)) as cluster, tracking(len(jobs)) as report:
        report("scenarios", 0)
        for name, result in cluster.plan(jobs):
            results[name] = result
            ending = message("failed") if isinstance(result, MingaError) else message("planned")
            log.info(
                message(
                    "{name}: {ending} ({n} of {all})",
                    name=name,
                    ending=ending,
                    n=len(results),
                    all=len(jobs),
                )
            )
            report("scenarios", len(results))
    return results


def _result(future: Any) -> Any:
    """Wait for a task, and return its answer, or a MingaError that says why it has none."""
    try:
        return pickle.loads(future.result())
    except MingaError as error:
        return error
    except KilledWorker:
        return MingaError(message("The Dask worker died while it held this plan."))
    except Exception as error:
        return MingaError(
            message(
                "Dask could not make this plan: {name}: {error}",
                name=type(error).__name__,
                error=error,
            )
        )


@contextmanager
def _runner(scheduler: str | None, most_workers: int) -> Iterator[DaskTaskRunner]:
    with ExitStack() as stack:
        options = {}
        if scheduler is None:
            cluster = stack.enter_context(local_cluster(min(most_workers, CPU_COUNT)))
            scheduler, options = cluster.scheduler_address, {"security": cluster.security}
        elif not scheduler.strip():
            raise UsageError(
                message("The scheduler's address is empty. Write it as tcp://HOST:PORT.")
            )
        runner = stack.enter_context(DaskTaskRunner(address=scheduler, client_kwargs=options))
        try:
            workers = len(runner.client.nthreads())
        except (OSError, ValueError, TypeError) as error:
            advice = message(
                "The Dask scheduler at {scheduler} cannot be used: {error}",
                scheduler=scheduler,
                error=error,
            )
            raise UsageError(advice) from error
        if not workers:
            log.warning(message("The scheduler has no workers yet. The plans wait for one."))
        yield runner


@contextmanager
def local_cluster(workers: int) -> Iterator[LocalCluster]:
    """Start Dask workers on this machine, for the length of the block.

    A scheduler runs any code it is sent, so throwaway keys keep other local users out.
    """
    with (
        TemporaryDirectory(prefix="minga-") as scratch,
        dask.config.set({**_NO_PAGES, **_LITTLE_MONITORING, "temporary-directory": scratch}),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            processes=True,
            memory_limit=0,
            host="127.0.0.1",
            security=True,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
        ) as cluster,
    ):
        yield cluster


def _require_usable_workers(client: Client, versions: worker.Versions) -> None:
    try:
        answers = client.run(worker.examine, get_settings_context().serialize(), flow_run.id)
    except Exception as error:
        raise UsageError(
            message(
                "A Dask worker cannot run Minga: {error}\n{same_install}",
                error=error,
                same_install=_SAME_INSTALL,
            )
        ) from error
    faults, advice = [], {}
    for address, (found, unreachable) in sorted(answers.items()):
        if different := worker.differences(versions, found):
            faults.append(
                message(
                    "The worker at {address} has {different}.",
                    address=address,
                    different=join(", ", different),
                )
            )
            advice["versions"] = _SAME_INSTALL
        elif found != versions:
            log.warning(
                message(
                    "{address} has another platform or CPLEX licence: plans may differ.",
                    address=address,
                )
            )
        if unreachable:
            faults.append(
                message(
                    "The worker at {address} cannot reach Prefect: {unreachable}.",
                    address=address,
                    unreachable=unreachable,
                )
            )
            advice["api"] = _REACHABLE_API
    if faults:
        raise UsageError(join("\n", (*faults, *advice.values())))
