"""The stage that checks the draft against every rule."""

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import DRAFT_PLAN, VERDICT
from minga.verifier import verify_plan


def run(context: StageContext) -> None:
    """Check the draft's files. Raises VerificationError."""
    verdict = verify_plan(context.load(DRAFT_PLAN), context.hospital, context.params)
    verdict.require_valid()
    context.save(VERDICT, verdict)
