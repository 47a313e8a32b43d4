"""Writes the verified plan and its report, which are delivered together."""

import shutil

from minga.errors import Problem
from minga.report import Dossier, write_report
from minga.results import Bounds, Draft
from minga.score import Quotas
from minga.verifier import Verdict
from tasks import paths
from tasks.desk import Desk


def run(desk: Desk) -> None:
    dossier = Dossier(
        hospital=desk.hospital,
        params=desk.params,
        warnings=desk.load(paths.WARNINGS, tuple[Problem, ...]),
        quotas=desk.load(paths.QUOTAS, Quotas),
        draft=desk.load(paths.DRAFT, Draft),
        verdict=desk.load(paths.VERDICT, Verdict),
        bounds=desk.load(paths.BOUNDS, Bounds),
        baseline=desk.baseline,
    )
    write_report(desk.output(paths.REPORT), dossier)
    plan = desk.output(paths.PLAN)
    shutil.copytree(desk.root / paths.VERIFIED_PLAN, plan, copy_function=shutil.copyfile)
