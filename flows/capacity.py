"""The flow that asks how many boxes a hospital needs."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from minga.api import Capacity
from minga.flows.language import terminal_translator
from minga.flows.orchestration import attach_capacity, workspace_flow
from minga.params import read_params
from minga.questions.capacity import Progress, Trials, find_capacity
from minga.report.capacity import require_room, write_capacity
from minga.tasks.capacity import DEFAULT_OUT, name_of_output, todays_baseline
from minga.tasks.progress import end_progress, report_progress
from minga.tasks.scenarios import output
from minga.tasks.scenarios.cluster import open_cluster
from minga.tasks.workspace import paths, require_workspace
from minga.translation import message

__all__ = ["capacity"]

log = logging.getLogger(__name__)


@workspace_flow("capacity")
def capacity(
    workspace: str | Path, scheduler: str | None = None, out: str | Path | None = None
) -> Capacity:
    """Find how many boxes a workspace's hospital needs, and who needs one most. It changes no plan.

    Args:
        workspace: The workspace's folder.
        scheduler: The address of a Dask scheduler for the trials. By default, local workers.
        out: The folder for the page, the JSON and the scenarios, from the workspace.
    """
    root = Path(workspace).resolve()
    require_workspace(root, str(paths.PARAMS))
    params, target = read_params(root / paths.PARAMS), root / (out or DEFAULT_OUT)
    with output.lock_output(target, [root], "capacity"):
        require_room(target)
        with _quiet_reading():
            baseline = todays_baseline(root, params)
            log.info(message("Planning on Dask"))
            with open_cluster(scheduler) as cluster, _showing_progress() as progress:
                trials = Trials(cluster.map, progress)
                found = find_capacity(root / paths.RAW, params, trials, baseline)
        write_capacity(target, found, name_of_output(root, target))
    attach_capacity(root, found)
    return Capacity(**vars(found))


@contextmanager
def _quiet_reading() -> Iterator[None]:
    """Silence the reader's progress lines within the block, which reads the tables repeatedly."""
    reader = logging.getLogger("minga.ingest")
    level = reader.level
    reader.setLevel(logging.WARNING)
    try:
        yield
    finally:
        reader.setLevel(level)


@contextmanager
def _showing_progress() -> Iterator[Progress]:
    """Log each part of the work as it begins, and count its trials on the terminal's bar."""
    begun: set[str] = set()

    def show(label: str, done: int, total: int) -> None:
        if label not in begun:
            begun.add(label)
            log.info(label)
        if total:
            report_progress(terminal_translator().render(message("trials")), done, total)

    try:
        yield show
    finally:
        end_progress()
