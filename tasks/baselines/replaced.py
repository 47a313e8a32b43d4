"""What a run tells of what it replaced: people's edits, and the places that they work in."""

import shlex
from contextlib import suppress
from pathlib import Path, PurePosixPath

from minga.errors import MingaError
from minga.params import read_params
from minga.pipeline import outputs
from minga.replanning.changes import Arrangement, compare
from minga.report import count_boxes, count_doctors
from minga.tasks.archive import read_files
from minga.tasks.baselines.adoptions import Adoption, list_adoptions
from minga.tasks.baselines.in_force import entry_in_force, plan_in_force
from minga.tasks.workspace import WorkspaceContext, digest, paths, read_summary, stored_baseline
from minga.translation import message


class HandWork:
    """What people had made by hand in the current plan. Make this before a run."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._digests = {folder: digest(root / folder) for folder in (paths.PLAN, paths.REPORT)}
        self._edited_start = _edited_start(root)

    def describe_replaced(self) -> list[str]:
        """After the run: say what it replaced, where that is kept, and how to have it back."""
        baseline = stored_baseline(self._root)
        source = baseline.name if baseline and baseline.source == "plan" else ""
        lines = []
        for folder, copy in self._copies():
            was_read = source in map(str, self._digests) or Path(source).is_relative_to(folder)
            if not was_read and (
                folder == paths.PLAN or (self._root / copy / "plan.xlsx").exists()
            ):
                lines.append(
                    message(
                        "This plan lacks the changes made by hand in {folder}. To have them back, "
                        "run `minga adopt {copy}`.",
                        folder=folder,
                        copy=copy,
                    )
                )
        is_replaced = digest(self._root / paths.PLAN) != self._digests[paths.PLAN]
        if self._edited_start and is_replaced and (not source or _is_adoption(source)):
            lines.append(
                message(
                    "The draft before this one started from the files in {folder}, and this plan "
                    "does not. Edits that a run replaced are in {edited}.",
                    folder=self._edited_start,
                    edited=paths.EDITED,
                )
            )
        adoption = self._replaced_adoption()
        if adoption and source != adoption.name and not (baseline and baseline.use == "keep"):
            lines.append(
                message(
                    "This plan replaces one that was adopted and never published. To have that "
                    "back, run `minga adopt {folder}`.",
                    folder=adoption.folder,
                )
            )
        return lines

    def _copies(self) -> list[tuple[PurePosixPath, PurePosixPath]]:
        return [
            (folder, paths.EDITED / copy.name)
            for folder, before in self._digests.items()
            if digest(self._root / folder) != before
            for copy in sorted((self._root / paths.EDITED).glob(f"{folder.name}-*"))
            if digest(copy) == before
        ]

    def _replaced_adoption(self) -> Adoption | None:
        before = self._digests[paths.PLAN]
        if digest(self._root / paths.PLAN) == before:
            return None
        for adoption in reversed(list_adoptions(self._root)):
            if digest(self._root / adoption.folder / paths.PLAN.name) == before:
                with suppress(MingaError):
                    return (
                        adoption if entry_in_force(self._root, adoption.year) == adoption else None
                    )
        return None


def _is_adoption(name: str) -> bool:
    return PurePosixPath(name).is_relative_to(paths.ADOPTED)


def _edited_start(root: Path) -> str:
    """Name the files that the current plan started from, unless it was adopted or published."""
    with suppress(OSError, ValueError, KeyError, MingaError):
        summary = read_summary(root)
        name, baseline = str(summary["moves"]["from"]), summary["baseline"]
        if baseline["source"] == "plan" and baseline["use"] != "keep" and not _is_adoption(name):
            in_force = plan_in_force(root, read_params(root / paths.RESOLVED_PARAMS).year)
            return "" if in_force and in_force.files == read_files(root / paths.PLAN, ".") else name
    return ""


def blank_plan_warning(root: Path) -> str:
    """Say whom the current plan moves from the plan in force, if it was made with no baseline.

    Empty if nobody moves, or the plan in force cannot be loaded. No file of the plan holds this,
    since what is published is no input of a blank plan.
    """
    if (root / paths.BASELINE).exists():
        return ""
    context = WorkspaceContext(root)
    try:
        in_force = plan_in_force(root, context.params.year)
    except MingaError:
        return ""
    if in_force is None:
        return ""
    before = in_force.baseline
    now = Arrangement.of(context.hospital, context.load(outputs.DRAFT))
    moves = compare(Arrangement.of(before.hospital, before), now).count_moves()
    if not any(moves.values()):
        return ""
    flag = "--from" if before.source == "publication" else "--from-plan"
    warning = message(
        "Warning: this plan is for a blank building. Against {name}, it gives {boxes} another "
        "owner, and moves {doctors} whose own rows did not change. To make only the moves that "
        "pay, run `{command}`.",
        name=before.name,
        boxes=count_boxes(moves["boxes"]),
        doctors=count_doctors(moves["doctors"]),
        command=f"minga plan {flag} {shlex.quote(before.name)}",
    )
    if context.params.moves.start == "blank":
        warning += " " + message(
            "To have every plan do so, set `moves.start: auto` in params.yaml."
        )
    return warning
