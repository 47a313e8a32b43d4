"""Whether a workspace's plan is current, and the copy of each year's latest draft."""

import shutil
from pathlib import Path, PurePosixPath

from minga.flows.serving.tables import look_at
from minga.params import read_params
from minga.tasks import paths
from minga.tasks.pipeline import open_pipeline

DRAFTS = PurePosixPath("data/drafts")


def is_planned(root: Path) -> bool:
    """Whether data/plan follows from today's tables and settings, whoever made it."""
    if not (root / paths.SUMMARY).exists() or not (root / paths.RESOLVED_PARAMS).exists():
        return False
    then, now = (
        read_params(root / file).model_dump(exclude={"schedule"})
        for file in (paths.RESOLVED_PARAMS, paths.PARAMS)
    )
    if then != now or look_at(root / paths.SNAPSHOT) != look_at(root / paths.RAW):
        return False
    with open_pipeline(root) as pipeline:
        return not pipeline.has_unplanned_inputs()


def keep_draft(root: Path, year: int) -> PurePosixPath:
    """Copy the plan and its report to where work on another year does not replace them."""
    kept = DRAFTS / str(year)
    new, old = root / paths.WORK / "draft.new", root / paths.WORK / "draft.old"
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    for folder in (paths.PLAN, paths.REPORT):
        shutil.copytree(root / folder, new / folder.name)
    (root / DRAFTS).mkdir(exist_ok=True)
    if (root / kept).exists():
        (root / kept).rename(old)
    new.rename(root / kept)
    shutil.rmtree(old, ignore_errors=True)
    return kept
