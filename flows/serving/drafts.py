"""Served drafts: whether one is needed, the date from which it holds, and each year's copy."""

import shutil
from datetime import date, datetime, timedelta
from pathlib import Path, PurePosixPath
from zoneinfo import ZoneInfo

from minga.files import replace_folder
from minga.flows.serving.watch import hash_tables
from minga.params import NOT_FOR_PLANNING, Params, read_params
from minga.tasks.dvc import open_pipeline
from minga.tasks.workspace import digest, keep_if_edited, keep_previous, paths

DRAFTS = PurePosixPath("data/drafts")


def is_planned(root: Path) -> bool:
    """Whether data/plan follows from today's tables and settings, whoever made it."""
    if not (root / paths.SUMMARY).exists() or not (root / paths.RESOLVED_PARAMS).exists():
        return False
    then, now = (
        read_params(root / file).model_dump(exclude=set(NOT_FOR_PLANNING))
        for file in (paths.RESOLVED_PARAMS, paths.PARAMS)
    )
    if then != now or hash_tables(root / paths.SNAPSHOT) != hash_tables(root / paths.RAW):
        return False
    with open_pipeline(root) as pipeline:
        return not pipeline.has_unplanned_inputs()


def keep_draft(root: Path, year: int) -> tuple[PurePosixPath, list[str]]:
    """Copy the plan and its report to where work on another year does not replace them.

    Returns that folder, and a sentence on each part of the draft before that people had edited.
    """
    kept, folders = DRAFTS / str(year), (paths.PLAN, paths.REPORT)
    arriving = [digest(root / folder) for folder in folders]
    edits = [keep_if_edited(root, kept / folder.name, arriving) for folder in folders]
    new = root / paths.WORK / "draft.new"
    shutil.rmtree(new, ignore_errors=True)
    for folder in folders:
        shutil.copytree(root / folder, new / folder.name)
    keep_previous(root, new)
    replace_folder(root / kept, new)
    return kept, list(filter(None, edits))


def effective_date(params: Params, now: datetime) -> date | None:
    """Count `schedule.effective_days` on from the hospital's date, staying within the plan's year.

    Returns None, for the whole year, if that has not begun by then or the setting is null.
    """
    if params.schedule.effective_days is None:
        return None
    today = now.astimezone(ZoneInfo(params.timezone)).date()
    due = today + timedelta(params.schedule.effective_days)
    return min(due, date(params.year, 12, 31)) if due > date(params.year, 1, 1) else None
