"""Runs stages in this process, with DVC deciding which are stale and recording the results."""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from dvc.exceptions import DvcException
from dvc.lock import LockError
from dvc.repo import Repo, lock_repo

from minga.errors import MingaError, UsageError
from minga.params import read_params
from minga.tasks import paths
from minga.tasks.dvc_file import update_dvc_file
from minga.tasks.dvc_locks import clear_dead_claims, record_whole
from minga.tasks.stages import PLANNING, PREPARE, Stage
from minga.tasks.workspace import locked, run_stage

log = logging.getLogger(__name__)
logging.getLogger("dvc").setLevel(logging.ERROR)  # Importing DVC sets it to tell of every write.


class Pipeline:
    def __init__(self, root: Path, repo: Any) -> None:
        self.root = root
        self.repo = repo

    def prepare(self) -> None:
        """Take the snapshot that the other stages read. DVC cannot tell when the code changed."""
        run_stage(self.root, PREPARE)
        unrecorded = self._is_stale(PREPARE)
        while unrecorded:
            self._record(PREPARE)
            # DVC hashed the inputs after they were copied. Were they saved in between?
            unrecorded = run_stage(self.root, PREPARE)

    def inputs_changed(self) -> bool:
        """Whether the tables, the settings or the baseline were saved since the last snapshot."""
        return self._is_stale(PREPARE)

    def is_up_to_date(self) -> bool:
        """Whether the plan follows from the last snapshot."""
        return not any(self._is_stale(stage) for stage in PLANNING)

    def has_unplanned_inputs(self) -> bool:
        """Whether a stage has yet to see what it reads. An edit of the plan's files is not that."""
        return any(self._stages[stage.name].changed_deps() for stage in PLANNING)

    def update(self, stage: Stage) -> bool:
        """Run a stage if it is stale, and say if it ran. Earlier stages must be up to date."""
        if not self._is_stale(stage):
            log.info("%s: unchanged", stage.name)
            return False
        log.info("%s: %s", stage.name, stage.purpose)
        run_stage(self.root, stage)
        self._record(stage)
        return True

    def _is_stale(self, stage: Stage) -> bool:
        return bool(self._stages[stage.name].status())

    def _record(self, stage: Stage) -> None:
        tracked = self._stages[stage.name]
        tracked.save(run_cache=False)  # The run cache works only from inside the workspace.
        tracked.commit(relink=False)
        record_whole(self.root, tracked)

    @cached_property
    def _stages(self) -> dict[str, Any]:
        """DVC's own stages: Repo.status and Repo.commit would depend on the current folder."""
        path = str(self.root / paths.PIPELINE)
        return {stage.name: stage for stage in self.repo.stage.load_file(path)}


@contextmanager
def open_pipeline(root: Path) -> Iterator[Pipeline]:
    """Hold Minga's lock and DVC's, so that neither command disturbs the run."""
    root = root.resolve()
    with locked(root):
        read_params(root / paths.PARAMS)  # DVC parses it too, and explains its faults less well.
        update_dvc_file(root)
        try:
            with Repo(str(root)) as repo, lock_repo(repo):
                clear_dead_claims(repo)
                yield Pipeline(root, repo)
        except LockError as error:
            message = "A DVC command is running in this workspace. Try again when it ends."
            raise UsageError(message) from error
        except DvcException as error:
            message = f"DVC cannot work in this workspace: {error}"
            if str(paths.PIPELINE_LOCK) in message:
                message += f"\nDelete {paths.PIPELINE_LOCK}: the next run writes it again."
            raise UsageError(message) from error
        except sqlite3.OperationalError as error:
            raise MingaError(f"DVC cannot keep its records: {error}. Is a disk full?") from error


def is_current(root: Path) -> bool:
    """Whether the plan follows from the inputs and the code as they are now."""
    with open_pipeline(root) as pipeline:
        pipeline.prepare()
        return pipeline.is_up_to_date()
