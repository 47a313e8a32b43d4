"""A plan that people settled on, as values: what a run starts from, and what `diff` compares."""

from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.domain import Baseline, Hospital
from minga.params import Params
from minga.pipeline import outputs
from minga.replanning.baseline import baseline_from_files
from minga.tasks.archive.files import read_files, write_files
from minga.tasks.archive.recording import recover
from minga.tasks.archive.restoring import restore
from minga.tasks.dvc import is_current
from minga.tasks.workspace import WorkspaceContext, paths


@dataclass(frozen=True)
class SettledPlan:
    """A published or adopted plan, loaded: its baseline, its settings and its files."""

    baseline: Baseline
    params: Params
    files: dict[str, bytes]
    """Those of its data/plan, by name."""

    @property
    def partial(self) -> bool:
        """Whether it leaves shifts without a box."""
        return any(seat.unseated for seat in self.baseline.agenda)

    def is_current_plan(self, root: Path) -> bool:
        """Whether it is the workspace's plan and up to date, which leaves nothing to repair."""
        return (
            read_files(root / paths.PLAN, ".") == self.files
            and is_current(root)
            and WorkspaceContext(root).hospital == self.baseline.hospital
        )

    def for_hospital(self, hospital: Hospital, params: Params) -> Baseline:
        """Read its files for another hospital, with the rules that they break there."""
        with TemporaryDirectory(prefix="minga-") as folder:
            write_files(Path(folder), self.files)
            baseline = baseline_from_files(Path(folder), hospital, params, self.baseline.name)
        return replace(baseline, source=self.baseline.source)


def load_published(root: Path, name: str) -> SettledPlan:
    """Load a published plan. Raises what `restore` does."""
    recover(root)
    with TemporaryDirectory(prefix="minga-") as folder:
        copy = Path(folder)
        publication = restore(root, name, copy)
        context = WorkspaceContext(copy)
        draft = context.load(outputs.DRAFT)
        plan = draft.preassignment, draft.agenda
        baseline = Baseline(
            publication.name,
            context.hospital,
            *plan,
            publication.sequence,
            params=context.params,
            diary=context.diary,
        )
        return SettledPlan(baseline, context.params, read_files(copy / paths.PLAN, "."))
