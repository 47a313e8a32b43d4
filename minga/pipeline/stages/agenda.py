"""The stage that seats each doctor."""

from dataclasses import replace

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import COUNTS, DRAFT, DRAFT_PLAN, LAYOUTS
from minga.pipeline.planning import solve_from_baseline
from minga.plan_io import write_plan
from minga.planning.drafting import solve_agenda
from minga.solvers import stopped_early


def run(context: StageContext) -> None:
    """Solve the agenda afresh or from the baseline, and write the files to verify."""
    hospital, params = context.hospital, context.params
    layouts, baseline = context.load(LAYOUTS), context.baseline
    if baseline is None:
        draft = solve_agenda(hospital, layouts, params)
    else:
        draft = solve_from_baseline(hospital, context.load(COUNTS), layouts, params, baseline)
    draft = replace(draft, stopped_early=layouts.stopped_early or stopped_early())
    context.save(DRAFT, draft)
    write_plan(context.path_for(DRAFT_PLAN), hospital, draft, params)
