"""A published plan as values: what a replan starts from, and what `diff` compares."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.domain import Baseline
from minga.errors import UsageError
from minga.params import Params
from minga.pipeline import outputs
from minga.tasks.archive.catalogue import list_published
from minga.tasks.archive.files import read_files
from minga.tasks.archive.recording import recover
from minga.tasks.archive.restoring import restore
from minga.tasks.dvc import is_current
from minga.tasks.workspace import WorkspaceContext, paths
from minga.translation import message

_DEFINING_FILES = (paths.HOSPITAL, paths.PLAN)


@dataclass(frozen=True)
class PublishedPlan:
    """A published plan, loaded: its baseline, its settings and its files."""

    baseline: Baseline
    params: Params
    defining_files: dict[str, bytes]
    """The files that make it this plan, for this hospital."""

    @property
    def partial(self) -> bool:
        """Whether it leaves shifts without a box."""
        return any(seat.unseated for seat in self.baseline.agenda)

    def is_current_plan(self, root: Path) -> bool:
        """Whether it is the workspace's plan and up to date, which leaves nothing to repair."""
        return read_files(root, *_DEFINING_FILES) == self.defining_files and is_current(root)


def load_published(root: Path, name: str | None) -> PublishedPlan:
    """Load a published plan, or with no name the newest. Raises what `restore` does."""
    recover(root)
    with TemporaryDirectory(prefix="minga-") as folder:
        copy = Path(folder)
        publication = restore(root, _newest(root) if name is None else name, copy)
        context = WorkspaceContext(copy)
        draft = context.load(outputs.DRAFT)
        plan = draft.preassignment, draft.agenda
        baseline = Baseline(publication.name, context.hospital, *plan, publication.sequence)
        return PublishedPlan(baseline, context.params, read_files(copy, *_DEFINING_FILES))


def _newest(root: Path) -> str:
    if not (plans := list_published(root)):
        raise UsageError(
            message(
                "No plan has been published yet, so there is none to repair. Run `minga plan`, "
                "then `minga publish NAME`."
            )
        )
    return plans[-1].name
