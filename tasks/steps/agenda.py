"""Solves the agenda, and writes the draft's files for the verifier."""

from minga.agenda import solve_agenda
from minga.plan_files import write_plan
from minga.results import Draft, Layouts
from tasks import paths
from tasks.desk import Desk


def run(desk: Desk) -> None:
    draft = solve_agenda(desk.hospital, desk.load(paths.LAYOUTS, Layouts), desk.params)
    desk.save(paths.DRAFT, Draft, draft)
    write_plan(desk.output(paths.DRAFT_PLAN), desk.hospital, draft, desk.params)
