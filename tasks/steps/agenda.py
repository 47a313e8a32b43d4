"""Solves the agenda or repairs the baseline's, and writes the draft's files for the verifier."""

from minga.domain import Draft, Layouts
from minga.pipeline import solve_agenda
from minga.plan_files import write_plan
from minga.tasks import paths
from minga.tasks.desk import Desk


def run(desk: Desk) -> None:
    layouts = desk.load(paths.LAYOUTS, Layouts)
    draft = solve_agenda(desk.hospital, layouts, desk.params, desk.baseline)
    desk.save(paths.DRAFT, Draft, draft)
    write_plan(desk.output(paths.DRAFT_PLAN), desk.hospital, draft, desk.params)
