"""The stage that seats each doctor."""

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import DRAFT, DRAFT_PLAN, LAYOUTS
from minga.pipeline.planning import solve_agenda
from minga.plan_files import write_plan


def run(context: StageContext) -> None:
    """Solve the agenda or repair the baseline's, and write the draft's files for the verifier."""
    hospital, params = context.hospital, context.params
    draft = solve_agenda(hospital, context.load(LAYOUTS), params, context.baseline)
    context.save(DRAFT, draft)
    write_plan(context.path_for(DRAFT_PLAN), hospital, draft, params)
