"""Writes a `Capacity` to a folder, in place of an earlier one."""

import re
from collections.abc import Iterator
from pathlib import Path

from minga.domain import CapacityResult, Draft, Hospital
from minga.files import ResultsFolder
from minga.params import Params
from minga.plan_io import plan_files
from minga.report.capacity.page import render_page
from minga.report.capacity.scenario_files import step_scenario, transfer_scenario
from minga.report.capacity.steps import list_steps, plan_folder, scenario_file, transfer_name
from minga.report.capacity.summary import summary_text

PAGE = "capacity.html"
SUMMARY = "capacity.json"
_LEDGER = ".minga-capacity.json"
_OUR_NAMES = re.compile(
    r"capacity\.(html|json)|scenarios(/(\d+-boxes|transfer-\d+)\.yaml)?"
    r"|plans(/(\d+-boxes|transfer-\d+)(/(agenda|preassignment)\.csv)?)?"
)


def require_room(folder: Path) -> None:
    """Raise UsageError if a user's file, or an open one, has a name that the results may take."""
    results, found = ResultsFolder(folder, _LEDGER), sorted(folder.rglob("*"))
    results.require_vacant(
        p for p in found if _OUR_NAMES.fullmatch(p.relative_to(folder).as_posix())
    )
    results.require_closed()


def write_capacity(folder: Path, found: CapacityResult, place: str = "") -> None:
    """Write the page, the JSON, the scenarios and their plans. Other files in the folder stay.

    `place` is as for `render_page`. Raises UsageError, and writes nothing, if one is in the way.
    """
    files = dict(_scenarios_and_plans(found))
    files[PAGE] = render_page(found, place).encode()
    files[SUMMARY] = f"{summary_text(found)}\n".encode()
    ResultsFolder(folder, _LEDGER).replace(files)


def _scenarios_and_plans(found: CapacityResult) -> Iterator[tuple[str, bytes]]:
    for step in list_steps(found):
        yield scenario_file(step.name), step_scenario(found, step).encode()
        yield from _plan(step.name, step.hospital(found.hospital), step.plan.draft, found.params)
    for number, transfer in enumerate(found.transfers, 1):
        name = transfer_name(number)
        yield scenario_file(name), transfer_scenario(found, transfer, name).encode()
        yield from _plan(name, found.hospital, transfer.draft, found.params)


def _plan(name: str, hospital: Hospital, draft: Draft, params: Params) -> list[tuple[str, bytes]]:
    files = plan_files(hospital, draft, params)
    return [(f"{plan_folder(name)}/{file}", data) for file, data in files.items()]
