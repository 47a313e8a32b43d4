"""Solves the agenda or repairs the baseline's, and writes the draft's files for the verifier."""

from minga.agenda import solve_agenda
from minga.plan_files import write_plan
from minga.repair.agenda import repair_agenda
from minga.results import Draft, Layouts
from tasks import paths
from tasks.desk import Desk


def run(desk: Desk) -> None:
    layouts = desk.load(paths.LAYOUTS, Layouts)
    if desk.baseline is None:
        draft = solve_agenda(desk.hospital, layouts, desk.params)
    else:
        draft = repair_agenda(desk.hospital, layouts, desk.baseline, desk.params)
    desk.save(paths.DRAFT, Draft, draft)
    write_plan(desk.output(paths.DRAFT_PLAN), desk.hospital, draft, desk.params)
