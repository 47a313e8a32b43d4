"""A plan's files in a workspace, read with whatever people edited in them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from minga.domain import Baseline, Hospital, Verdict
from minga.errors import UsageError
from minga.params import Params
from minga.plan_io.rows import AGENDA, DIARY, PREASSIGNMENT, UNSEATED
from minga.replanning.baseline import baseline_from_files
from minga.replanning.edits import EditedPlan, advise_on_seats, find_plan_files, open_plan
from minga.tasks.archive import read_files
from minga.tasks.workspace import (
    WorkspaceContext,
    is_delivered_workbook,
    is_edited,
    paths,
    previous_beside,
    stored_previous,
)
from minga.translation import join, message
from minga.verifier import verify_plan, verify_with_diary


@contextmanager
def open_edited(root: Path, place: str | Path, hospital: Hospital) -> Iterator[EditedPlan]:
    """Read the plan in a folder or a workbook. Raises UsageError if it is missing or unreadable."""
    path = (root / place).resolve()
    if not path.exists():
        raise UsageError(
            message(
                "{plan} is not a folder. Run `minga plan`, or name a plan's folder.", plan=place
            )
        )
    files = find_plan_files(path)
    if files.folder and files.workbook and is_delivered_workbook(root, files.workbook):
        files = replace(files, workbook=None)
    if (root / paths.VERIFIED_PLAN).is_dir():
        in_place = files.workbook == (root / paths.WORKBOOK).resolve()
        files = replace(files, original=root / paths.VERIFIED_PLAN, original_is_certain=in_place)
    with open_plan(files, hospital) as plan:
        yield replace(plan, warnings=plan.warnings + _derived_edits(root, files.folder))


def _derived_edits(root: Path, folder: Path | None) -> tuple[str, ...]:
    """Warn of a change to a file of data/plan that only follows from the agenda."""
    if folder != (root / paths.PLAN).resolve() or not is_edited(root):
        return ()
    now, then = (read_files(root / place, ".") for place in (paths.PLAN, paths.VERIFIED_PLAN))
    return tuple(
        message("{file} follows from agenda.csv, so a change to it is not read.", file=file)
        for file in (DIARY, UNSEATED)
        if file in now and file in then and now[file] != then[file]
    )


def edited_baseline(plan: EditedPlan, hospital: Hospital, params: Params, name: str) -> Baseline:
    """Make a baseline of an edited plan, whatever it breaks."""
    baseline = baseline_from_files(plan.folder, hospital, params, name)
    return replace(baseline, violations=plan.locate(baseline.violations))


def verify_edited(plan: EditedPlan, hospital: Hospital, params: Params) -> tuple[Verdict, Baseline]:
    """Check and value an edited plan. Returns it as a baseline too, for `describe_faults`."""
    baseline = edited_baseline(plan, hospital, params, "")
    verdict = verify_plan(plan.folder, hospital, params)
    return replace(verdict, violations=baseline.violations), baseline


def verify_diary(root: Path, folder: Path, hospital: Hospital, params: Params) -> Verdict:
    """Check a plan with its diary, which may be stale unless the rest is as Minga last wrote it.

    A folder that was copied by hand does not say whether it has the current plan's past, or none.
    """
    files = read_files(folder, AGENDA, PREASSIGNMENT)
    is_unedited = files == read_files(root / paths.VERIFIED_PLAN, AGENDA, PREASSIGNMENT)
    may_be_stale = not is_unedited or WorkspaceContext(root).params.year != params.year
    beside = stored_previous(previous_beside(folder))
    verdict = verify_with_diary(folder, hospital, params, beside, may_be_stale)
    current = stored_previous(root / paths.PREVIOUS)
    if verdict.violations and not beside and current and current.effective:
        other = verify_with_diary(folder, hospital, params, current, may_be_stale)
        return min(other, verdict, key=lambda found: len(found.violations))
    return verdict


def describe_faults(baseline: Baseline, params: Params, repair: str) -> str:
    """Say who is in the way in a broken plan, which boxes would do, and what else would mend it."""
    lines = ["  " + line for line in advise_on_seats(baseline, params)]
    if lines:
        lines.insert(0, message("Where these doctors would fit, if all the others stay:"))
    advice = message("Mend the plan, or run `{repair}` to have it repaired.", repair=repair)
    return join("\n", (*lines, advice))


def name_of(root: Path, place: str | Path) -> str:
    """Name a plan's files so that the name is the same wherever the workspace is."""
    path, root = (root / place).resolve(), root.resolve()
    return path.relative_to(root).as_posix() if path.is_relative_to(root) else path.name
