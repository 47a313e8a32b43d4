"""The figures that `dvc metrics`, `dvc plots` and `dvc exp show` read.

Git holds them, so they have numbers, weekdays and times alone: no name of a doctor, a box or a
specialty, any of which may be a person's.
"""

import json
from collections import defaultdict
from pathlib import Path
from typing import Any

from minga.domain import DAYS, Draft, Hospital
from minga.files import write_atomically
from minga.pipeline import outputs
from minga.report import match_share
from minga.tasks.workspace import WorkspaceContext, paths, read_summary

_MOVES = ("boxes", "doctor_days", "doctors")


def write_metrics(root: Path) -> None:
    """Write the metrics and the plots' data for the plan that is in place."""
    context = WorkspaceContext(root)
    summary = read_summary(root)
    occupancy = _occupancy(context.hospital, context.load(outputs.DRAFT), context.params.year)
    shares = [share for _, share in occupancy] or [0.0]
    figures: dict[str, Any] = {
        "value": summary["value"]["total"],
        "gap": {name: summary["gap"][name] for name in ("agenda", "total", "free_quotas")},
        "match": match_share(summary),
        "occupancy": {"mean": round(sum(shares) / len(shares), 4), "peak": max(shares)},
        "unseated_hours": sum(shift["hours"] for shift in summary["unseated"]),
    }
    if "moves" in summary:
        figures["moves"] = {name: summary["moves"][name] for name in _MOVES}
    files = {
        paths.METRICS: json.dumps(figures, indent=2) + "\n",
        paths.OCCUPANCY_PLOT: _table("time,occupancy", occupancy),
        paths.MATCH_PLOT: _table("match,hours", list(summary["match_hours"].items())),
    }
    (root / paths.METRICS.parent).mkdir(exist_ok=True)
    for path, text in files.items():
        write_atomically(root / path, text)


def _occupancy(hospital: Hospital, draft: Draft, year: int) -> list[tuple[str, float]]:
    """The share of boxes with a consultation in each block of the week, over the year's dates."""
    week = hospital.week
    used: dict[tuple[int, int], float] = defaultdict(float)
    for seat in draft.agenda:
        for block in seat.consultations:
            used[seat.day, block] += seat.recurrence.share(seat.day, year) / len(hospital.boxes)
    return [
        (f"{day + 1} {DAYS[day]} {week.clock(block)}", round(used[day, block], 4))
        for day in week.days
        for block in range(week.start, week.end)
    ]


def _table(heading: str, rows: list[tuple[str, float]]) -> str:
    return "".join([f"{heading}\n", *(f"{label},{figure}\n" for label, figure in rows)])
