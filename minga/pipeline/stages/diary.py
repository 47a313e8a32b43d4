"""The stage that lays the standing plan over the dates of the year."""

from dataclasses import replace

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import (
    DIARY,
    DIARY_VERDICT,
    DRAFT,
    INTERRUPTIONS,
    PREVIOUS,
    VERIFIED_PLAN,
)
from minga.plan_io import write_plan
from minga.replanning.diary import build_diary
from minga.verifier import verify_with_diary


def run(context: StageContext) -> None:
    """Derive the diary, write the plan's files with it, and check them on every date.

    Raises ClosureError or VerificationError.
    """
    hospital = replace(context.hospital, interruptions=context.load(INTERRUPTIONS))
    draft, params, previous = context.load(DRAFT), context.params, context.load(PREVIOUS)
    diary = build_diary(hospital, draft, params, previous)
    plan = context.path_for(VERIFIED_PLAN)
    write_plan(plan, hospital, draft, params, diary)
    verdict = verify_with_diary(plan, hospital, params, previous)
    verdict.require_valid()
    context.save(DIARY, diary)
    context.save(DIARY_VERDICT, verdict)
