"""Gets a published plan back, as files or as values, with every hash checked."""

import shlex
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from minga.domain import Baseline, Hospital
from minga.errors import VerificationError
from minga.params import Params
from minga.pipeline import outputs
from minga.replanning.baseline import baseline_from_files
from minga.tasks.archive.catalogue import MissingDataError, find_publication
from minga.tasks.archive.copies import keep_spares
from minga.tasks.archive.files import read_files, write_files
from minga.tasks.archive.manifest import Publication, hash_part, is_within
from minga.tasks.archive.names import FILES, IGNORE_FILE, POINTER
from minga.tasks.archive.recording import recover
from minga.tasks.archive.store import open_store
from minga.tasks.dvc import is_current
from minga.tasks.git import open_git
from minga.tasks.workspace import WorkspaceContext, paths
from minga.translation import message


def restore(root: Path, name: str, into: Path) -> Publication:
    """Lay the plan's files out in a folder, at their workspace paths.

    Raises UsageError for an unknown name or missing data, and VerificationError if the plan was
    altered. Nothing is written to the folder in those cases.
    """
    publication = find_publication(root, name)
    write_files(into, load_files(root, publication))
    return publication


def load_files(root: Path, publication: Publication) -> dict[str, bytes]:
    """Return a publication's files by their workspace paths, with every hash checked."""
    try:
        with open_store(root) as store:
            files = store.load(publication.dvc)
            keep_spares(open_git(root), store, [publication])
        _check(files, publication.hashes)
    except MissingDataError as error:
        raise type(error)(
            message(
                "The data of {publication} is missing: {error}.",
                publication=publication.name,
                error=error,
            )
            + "\n"
            + _remedy(root, publication)
        ) from error
    except VerificationError as error:
        raise VerificationError(
            message(
                "{publication} was altered: {error}.", publication=publication.name, error=error
            )
        ) from error
    return {path: files[path] for path in files if path != IGNORE_FILE}


def _check(files: dict[str, bytes], hashes: dict[str, str]) -> None:
    for path in files:
        place = PurePosixPath(path)
        inside = not place.is_absolute() and ".." not in place.parts
        if not (inside and any(is_within(path, part) for part in hashes)):
            raise VerificationError(message("{path} is not in the manifest", path=path))
    for part, expected in hashes.items():
        if hash_part(files, part) != expected:
            raise VerificationError(
                message("{part} does not match its hash in the manifest", part=part)
            )


def _remedy(root: Path, publication: Publication) -> str:
    target = shlex.quote(str(publication.folder / POINTER))
    remedy = message(
        "Run `dvc push` where it was published. Here, set that remote with `dvc remote add "
        "--default NAME URL` if it is not set, and run `dvc pull {target}`.",
        target=target,
    )
    if (root / publication.folder / FILES).is_dir():
        remedy += "\n" + message(
            "Or store the copy in this workspace again: `dvc commit --force {target}`.",
            target=target,
        )
    return remedy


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
