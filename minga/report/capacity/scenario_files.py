"""Writes each step and each transfer as a file for `minga scenarios`.

A scenario starts from its own verified plan, so it finds a plan even where the boxes barely do.
"""

from io import StringIO
from typing import Any

from ruamel.yaml import YAML

from minga.domain import DAYS, CapacityResult, Transfer
from minga.report.capacity.steps import CapacityStep, plan_folder
from minga.rules import first_owners
from minga.translation import Translator, message, plural

_FORMAT = 1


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
    title = plural(plan.boxes, "{n:number} box", "{n:number} boxes")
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
