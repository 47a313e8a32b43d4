"""Writes the verified plan and its report, which are delivered together."""

import shutil

from minga.domain import Bounds, Draft, PlanResult, Quotas, Verdict
from minga.errors import Problem
from minga.report import write_report
from minga.tasks import paths
from minga.tasks.desk import Desk


def run(desk: Desk) -> None:
    result = PlanResult(
        hospital=desk.hospital,
        params=desk.params,
        warnings=desk.load(paths.WARNINGS, tuple[Problem, ...]),
        quotas=desk.load(paths.QUOTAS, Quotas),
        draft=desk.load(paths.DRAFT, Draft),
        verdict=desk.load(paths.VERDICT, Verdict),
        bounds=desk.load(paths.BOUNDS, Bounds),
        baseline=desk.baseline,
    )
    write_report(desk.output(paths.REPORT), result)
    plan = desk.output(paths.PLAN)
    shutil.copytree(desk.root / paths.VERIFIED_PLAN, plan, copy_function=shutil.copyfile)
