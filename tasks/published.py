"""A published plan as values: what a replan starts from, and what `diff` compares."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.domain import Baseline, Draft
from minga.errors import UsageError
from minga.params import Params
from minga.tasks import paths
from minga.tasks.archive import list_published, restore
from minga.tasks.archive.files import read_files
from minga.tasks.archive.recording import recover
from minga.tasks.desk import Desk
from minga.tasks.pipeline import is_current

_ESSENCE = (paths.HOSPITAL, paths.PLAN)


@dataclass(frozen=True)
class Published:
    baseline: Baseline
    params: Params
    essence: dict[str, bytes]
    """The files that make it this plan, for this hospital."""

    @property
    def partial(self) -> bool:
        return any(seat.unseated for seat in self.baseline.agenda)

    def still_stands(self, root: Path) -> bool:
        """Whether it is the workspace's plan and up to date, which leaves nothing to repair."""
        return read_files(root, *_ESSENCE) == self.essence and is_current(root)


def load_published(root: Path, name: str | None) -> Published:
    """With no name, the newest. Raises what `restore` does."""
    recover(root)
    with TemporaryDirectory(prefix="minga-") as folder:
        copy = Path(folder)
        publication = restore(root, _newest(root) if name is None else name, copy)
        desk = Desk(copy, copy)
        draft = desk.load(paths.DRAFT, Draft)
        plan = draft.preassignment, draft.agenda
        baseline = Baseline(publication.name, desk.hospital, *plan, publication.sequence)
        return Published(baseline, desk.params, read_files(copy, *_ESSENCE))


def _newest(root: Path) -> str:
    if not (plans := list_published(root)):
        raise UsageError(
            "No plan has been published yet, so there is none to repair. "
            "Run `minga plan`, then `minga publish NAME`."
        )
    return plans[-1].name
