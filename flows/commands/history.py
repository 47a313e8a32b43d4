"""`minga history [--json]`"""

import json
from pathlib import Path
from typing import Any

from tasks.archive import Publication, list_published
from tasks.archive.recording import recover

_FORMAT = 1
_HEADINGS = ("name", "published (UTC)", "by", "value", "gap", "match", "repairs")


def run(folder: Path, as_json: bool) -> None:
    recover(folder)
    plans = list_published(folder)
    if as_json:
        print(json.dumps({"format": _FORMAT, "plans": [_entry(plan) for plan in plans]}, indent=2))
    elif plans:
        print(_table([_HEADINGS, *map(_row, plans)]))
    else:
        print("No plan has been published yet. Run `minga publish NAME`.")


def _entry(plan: Publication) -> dict[str, Any]:
    facts = plan.model_dump(mode="json", include={"published_at", "published_by", "baseline"})
    return {"name": plan.name, "tag": plan.tag, **facts, **plan.figures, "match": _match(plan)}


def _match(plan: Publication) -> float:
    """The share of consultation hours in a box of the doctor's specialty, or a liked one."""
    hours: dict[str, float] = plan.figures["match_hours"]
    return round(hours["specialty"] / (sum(hours.values()) or 1), 6)


def _row(plan: Publication) -> tuple[str, ...]:
    return (
        plan.name,
        f"{plan.published_at:%Y-%m-%d %H:%M}",
        plan.published_by,
        f"{plan.figures['value']['total']:,.0f}",
        f"{plan.figures['gap']['total']:.2%}",
        f"{_match(plan):.1%}",
        plan.baseline or "",
    )


def _table(rows: list[tuple[str, ...]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
