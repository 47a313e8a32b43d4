"""capacity.json, which `minga capacity --json` also prints. docs/capacity.md lists its keys."""

import json
from dataclasses import asdict
from typing import Any

from minga.domain import DAYS, CapacityResult, Peak, Transfer, Verdict, Week, runs
from minga.report.capacity.steps import (
    CapacityStep,
    list_steps,
    match_of,
    plan_folder,
    scenario_file,
    transfer_name,
)

FORMAT = 1
_NO_PLAN: dict[str, Any] = {
    "boxes": None,
    "close": [],
    "corridors": [],
    "spare": [],
    "match": None,
    "value": None,
    "scenario": None,
    "plan": None,
}


def summarise(found: CapacityResult) -> dict[str, Any]:
    """Give the contents of capacity.json."""
    steps, week = list_steps(found), found.hospital.week
    today = found.today.verdict if found.today else None
    fewest = _step(steps.pop(0)) if found.fewest else _NO_PLAN
    return {
        "format": FORMAT,
        "today": {"boxes": len(found.hospital.boxes), **_quality(today)},
        "flex_minutes": found.params.capacity.flex_minutes,
        "spare_boxes": found.params.capacity.spare_boxes,
        "fewest": {
            "boxes": fewest["boxes"],
            "bound": found.bound,
            **fewest,
            "lacking": found.lacking,
            "peaks": [row for peak in found.peaks for row in _peak(peak, week)],
        },
        "levelled": [_step(step) | _changes(step) for step in steps],
        "levelled_bound": found.levelled_bound,
        "specialties": [asdict(need) for need in found.specialties],
        "worst_served": found.worst_served,
        "transfers": [_transfer(*numbered) for numbered in enumerate(found.transfers, 1)],
        "notes": list(map(str, found.notes)),
    }


def summary_text(found: CapacityResult) -> str:
    """Write the summary as JSON, in ASCII, so that any terminal's encoding leaves it whole."""
    return json.dumps(summarise(found), indent=2)


def _quality(verdict: Verdict | None) -> dict[str, float | None]:
    return {
        "match": match_of(verdict) if verdict else None,
        "value": verdict.value.total if verdict else None,
    }


def _files(name: str) -> dict[str, str]:
    return {"scenario": scenario_file(name), "plan": plan_folder(name)}


def _step(step: CapacityStep) -> dict[str, Any]:
    plan = step.plan
    boxes = {
        "close": list(plan.close),
        "corridors": list(plan.corridors),
        "spare": list(plan.spare),
    }
    return {"boxes": plan.boxes, **boxes, **_quality(plan.verdict), **_files(step.name)}


def _changes(step: CapacityStep) -> dict[str, Any]:
    changes = [asdict(change) | {"day": DAYS[change.day]} for change in step.plan.changes]
    return {"changes": changes, "changes_bound": step.plan.changes_bound}


def _peak(peak: Peak, week: Week) -> list[dict[str, Any]]:
    return [
        {
            "day": DAYS[peak.day],
            "start": week.clock(start),
            "end": week.clock(end),
            "boxes": peak.boxes,
            "specialties": list(peak.specialties),
            "dates": list(map(str, peak.dates)),
        }
        for start, end in runs(peak.blocks)
    ]


def _transfer(number: int, transfer: Transfer) -> dict[str, Any]:
    figures = {key: v for key, v in vars(transfer).items() if key not in ("draft", "verdict")}
    return figures | _quality(transfer.verdict) | _files(transfer_name(number))
