"""The stage that checks the draft against every rule."""

import shutil

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import DRAFT_PLAN, STANDING_PLAN, VERDICT
from minga.verifier import verify_plan


def run(context: StageContext) -> None:
    """Check a copy of the draft's files, which then becomes the plan. Raises VerificationError."""
    plan = context.path_for(STANDING_PLAN)
    shutil.copytree(context.load(DRAFT_PLAN), plan, copy_function=shutil.copyfile)
    verdict = verify_plan(plan, context.hospital, context.params)
    verdict.require_valid()
    context.save(VERDICT, verdict)
