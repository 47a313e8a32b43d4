"""Runs stages in this process, with DVC deciding which are stale and recording the results."""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from minga.errors import MingaError
from minga.params import read_params
from minga.tasks.dvc.dvc_file import update_dvc_file
from minga.tasks.dvc.inputs_file import create_inputs_file, require_tables, track_inputs
from minga.tasks.dvc.internals import Repository, TrackedStage, open_repo
from minga.tasks.git import add_new_files, find_git, set_up_clone
from minga.tasks.steps import PLANNING, PREPARE, Step, run_step
from minga.tasks.workspace import locked, note_delivered, paths
from minga.translation import join, message

log = logging.getLogger(__name__)


class Pipeline:
    """A workspace's steps, under DVC's lock. `open_pipeline` makes one."""

    def __init__(self, root: Path, repo: Repository) -> None:
        self.root = root
        self.repo = repo

    def prepare(self) -> None:
        """Take the snapshot that the other stages read, and track the tables.

        It always runs, since DVC cannot tell when the code changed.
        """
        run_step(self.root, PREPARE)
        unrecorded = self._is_stale(PREPARE)
        while unrecorded:
            self._stages[PREPARE.name].record()
            # DVC hashed the inputs after they were copied. Were they saved in between?
            unrecorded = run_step(self.root, PREPARE)
        track_inputs(self.repo)
        for step in PLANNING:  # A plan that came with `dvc pull` is no one's edit.
            if step.delivers and not self._stages[step.name].has_changed_outputs():
                note_delivered(self.root)

    def inputs_changed(self) -> bool:
        """Whether the tables, the settings or the baseline were saved since the last snapshot."""
        return self._is_stale(PREPARE)

    def is_up_to_date(self) -> bool:
        """Whether the plan follows from the last snapshot."""
        return not any(self._is_stale(step) for step in PLANNING)

    def has_unplanned_inputs(self) -> bool:
        """Whether a stage has yet to see what it reads. An edit of the plan's files is not that."""
        return any(self._stages[step.name].has_changed_inputs() for step in PLANNING)

    def update(self, step: Step) -> bool:
        """Run a stage if it is stale, and say if it ran. Earlier stages must be up to date."""
        if not self._is_stale(step):
            log.info(message("{step}: unchanged", step=step.name))
            return False
        log.info(join(": ", (step.name, message(step.purpose))))
        run_step(self.root, step)
        self._stages[step.name].record()
        return True

    def _is_stale(self, step: Step) -> bool:
        return self._stages[step.name].is_stale()

    @cached_property
    def _stages(self) -> dict[str, TrackedStage]:
        return self.repo.stages()


@contextmanager
def open_pipeline(root: Path) -> Iterator[Pipeline]:
    """Hold Minga's lock and DVC's, so that neither command disturbs the run."""
    root = root.resolve()
    with locked(root):
        read_params(root / paths.PARAMS)  # DVC parses it too, and explains its faults less well.
        try:
            with kept_up_to_date(root), open_repo(root) as repo, repo.locked():
                yield Pipeline(root, repo)
        except sqlite3.OperationalError as error:
            raise MingaError(
                message("DVC cannot keep its records: {error}. Is a disk full?", error=error)
            ) from error


def is_current(root: Path) -> bool:
    """Whether the plan follows from the inputs and the code as they are now."""
    with open_pipeline(root) as pipeline:
        pipeline.prepare()
        return pipeline.is_up_to_date()


@contextmanager
def kept_up_to_date(root: Path) -> Iterator[None]:
    """Update the workspace's files for a run, and afterwards tell git of those that are new.

    The workspace must be locked.
    """
    require_tables(root)
    update_dvc_file(root)
    create_inputs_file(root)
    git = find_git(root)
    if git:
        set_up_clone(git)
    try:
        yield
    finally:
        if git:
            add_new_files(git)
