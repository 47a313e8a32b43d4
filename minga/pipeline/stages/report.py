"""The stage that writes what people use."""

import shutil

from minga.domain import PlanResult
from minga.pipeline.context import StageContext, collect_result
from minga.pipeline.outputs import PLAN, REPORT, VERIFIED_PLAN
from minga.report import write_report


def run(context: StageContext) -> None:
    """Write the verified plan and its report, which are delivered together."""
    write_report(context.path_for(REPORT), collect_result(context, PlanResult))
    plan = context.path_for(PLAN)
    shutil.copytree(context.load(VERIFIED_PLAN), plan, copy_function=shutil.copyfile)
