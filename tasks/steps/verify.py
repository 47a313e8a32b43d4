"""Checks a copy of the draft's files. That very copy becomes the plan."""

import shutil

from minga.domain import Verdict
from minga.tasks import paths
from minga.tasks.desk import Desk
from minga.verifier import verify_plan


def run(desk: Desk) -> None:
    plan = desk.output(paths.VERIFIED_PLAN)
    shutil.copytree(desk.root / paths.DRAFT_PLAN, plan, copy_function=shutil.copyfile)
    verdict = verify_plan(plan, desk.hospital, desk.params)
    verdict.require_valid()
    desk.save(paths.VERDICT, Verdict, verdict)
