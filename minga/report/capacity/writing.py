"""Writes a `Capacity` to a folder, in place of an earlier one.

Each step and each transfer gets a file for `minga scenarios`. That starts from its own verified
plan, so it finds a plan even where the boxes barely do.
"""

import re
from collections.abc import Iterator
from io import StringIO
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from minga.domain import DAYS, CapacityResult, Draft, Hospital, Transfer
from minga.files import ResultsFolder
from minga.params import Params
from minga.plan_io import plan_files
from minga.report.capacity.page import render_page
from minga.report.capacity.steps import (
    CapacityStep,
    list_steps,
    plan_folder,
    scenario_file,
    transfer_name,
)
from minga.report.capacity.summary import summary_text
from minga.report.wording import count_boxes
from minga.rules import first_owners
from minga.translation import Translator, message

PAGE = "capacity.html"
SUMMARY = "capacity.json"
_LEDGER = ".minga-capacity.json"
_OUR_NAMES = re.compile(
    r"capacity\.(html|json)|scenarios(/(\d+-boxes|transfer-\d+)\.yaml)?"
    r"|plans(/(\d+-boxes|transfer-\d+)(/(agenda|preassignment)\.csv)?)?"
)
_FORMAT = 1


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


def step_scenario(found: CapacityResult, step: CapacityStep) -> str:
    """Write the scenario that closes a step's boxes, and moves its doctor-days."""
    plan = step.plan
    counts = first_owners(plan.draft.preassignment, step.hospital(found.hospital).boxes)
    changes = {
        "close_boxes": list(plan.close),
        "shift_days": [
            {"doctor": change.doctor, "day": DAYS[change.day], "minutes": change.minutes}
            for change in plan.changes
        ],
        "box_limits": [
            {"specialty": specialty.name, "min_boxes": counts[specialty.name]}
            for specialty in found.hospital.specialties
            if counts[specialty.name] < specialty.min_boxes
        ],
    }
    title = count_boxes(plan.boxes)
    return _scenario(found, title, changes, step.name)


def transfer_scenario(found: CapacityResult, transfer: Transfer, name: str) -> str:
    """Write the scenario that sets a transfer's two limits."""
    limits = [
        {"specialty": transfer.taker, "min_boxes": transfer.min_boxes},
        {"specialty": transfer.giver, "max_boxes": transfer.max_boxes},
    ]
    title = message("A box from {giver} to {taker}", giver=transfer.giver, taker=transfer.taker)
    return _scenario(found, title, {"box_limits": limits}, name)


def _scenario(found: CapacityResult, title: str, changes: dict[str, Any], name: str) -> str:
    translate = Translator(found.params.language)
    remark = translate("Written by `minga capacity`. To change it, save a copy in this folder.")
    scenario = {key: rows for key, rows in changes.items() if rows}
    scenario["from_plan"] = f"../{plan_folder(name)}"
    yaml, text = YAML(typ="safe", pure=True), StringIO()
    yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    yaml.width = 100
    yaml.dump({"format": _FORMAT, "scenarios": {translate.render(title): scenario}}, text)
    return f"# {remark}\n{text.getvalue()}"
