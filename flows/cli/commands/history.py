"""`minga history [--json]`"""

import json
from pathlib import Path
from typing import Any

from minga.report import in_columns, match_share
from minga.tasks.archive import Publication, list_published, recover

_FORMAT = 1
_HEADINGS = ("name", "published (UTC)", "by", "value", "gap", "match", "repairs")


def run(folder: Path, as_json: bool) -> None:
    """Print the published plans, oldest first."""
    recover(folder)
    plans = list_published(folder)
    if as_json:
        print(json.dumps({"format": _FORMAT, "plans": [_entry(plan) for plan in plans]}, indent=2))
    elif plans:
        print(in_columns([_HEADINGS, *map(_row, plans)]))
    else:
        print("No plan has been published yet. Run `minga publish NAME`.")


def _entry(plan: Publication) -> dict[str, Any]:
    facts = plan.model_dump(mode="json", include={"published_at", "published_by", "baseline"})
    figures = plan.figures | {"partial": plan.partial, "match": match_share(plan.figures)}
    return {"name": plan.name, "tag": plan.tag, **facts, **figures}


def _row(plan: Publication) -> tuple[str, ...]:
    return (
        plan.title,
        f"{plan.published_at:%Y-%m-%d %H:%M}",
        plan.published_by,
        f"{plan.figures['value']['total']:,.0f}",
        f"{plan.figures['gap']['total']:.2%}",
        f"{match_share(plan.figures):.1%}",
        plan.baseline or "",
    )
