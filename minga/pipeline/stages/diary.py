"""The stage that lays the standing plan over the dates of the year."""

import shutil

from minga.diary import build_diary
from minga.pipeline.context import StageContext
from minga.pipeline.outputs import (
    DIARY,
    DRAFT,
    INTERRUPTIONS,
    PREVIOUS,
    STANDING_PLAN,
    VERIFIED_PLAN,
)
from minga.plan_files import write_diary


def run(context: StageContext) -> None:
    """Derive the diary, and add it to the verified files. Raises ClosureError."""
    hospital, params = context.hospital, context.params
    interruptions, previous = context.load(INTERRUPTIONS), context.load(PREVIOUS)
    diary = build_diary(hospital, context.load(DRAFT), params, interruptions, previous)
    plan = context.path_for(VERIFIED_PLAN)
    shutil.copytree(context.load(STANDING_PLAN), plan, copy_function=shutil.copyfile)
    write_diary(plan, diary)
    context.save(DIARY, diary)
