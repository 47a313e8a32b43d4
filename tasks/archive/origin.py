"""A publication's year and baseline: recording them, wording them, and checking its name."""

import re
from collections.abc import Mapping
from typing import Any

from minga.tasks.archive.manifest import Publication
from minga.tasks.workspace import decode_baseline, paths
from minga.translation import message

_YEAR = re.compile(r"(?<![0-9])(?:19|20|21)[0-9]{2}(?![0-9])")


def origin_of(files: Mapping[str, bytes]) -> dict[str, Any]:
    """Return what a manifest says of the baseline among a plan's files."""
    content = files.get(str(paths.BASELINE))
    if (baseline := decode_baseline(content) if content else None) is None:
        return {"baseline": None}
    # A folder that a user named may be named after a doctor, and the manifest goes to git.
    private = baseline.source == "plan" and not baseline.name.startswith(f"{paths.ADOPTED}/")
    return {
        "baseline": paths.PLAN.name if private else baseline.name,
        "baseline_source": baseline.source,
        "baseline_use": baseline.use,
    }


def describe_origin(publication: Publication) -> str:
    """Say in a few words what a published plan started from."""
    name = publication.baseline
    if name is None:
        return message("a blank building")
    if publication.baseline_source == "tables":
        name = message("the tables")
    elif publication.baseline_source == "plan":
        files = name == paths.PLAN.name
        name = message("a plan's files") if files else message("an adopted plan")
    return {
        "repair": message("{name} (repaired)", name=name),
        "improve": message("{name} (improved)", name=name),
        "keep": message("{name} (adopted)", name=name),
    }[publication.baseline_use]


def misleading_name(publication: Publication) -> str:
    """Word a warning if the name holds years, none of which is the plan's. Else return ""."""
    years = [int(year) for year in _YEAR.findall(publication.name)]
    if not years or publication.year in years:
        return ""
    return message(
        "Warning: the name {name} suggests {named}, but this is a plan for {year}, and counts as "
        "that year's. For {named}, set `year: {named}` in params.yaml, plan again, and publish "
        "under another name.",
        name=publication.name,
        named=years[0],
        year=publication.year,
    )
