"""The plan in force for a year: the one that people have last adopted or published."""

from dataclasses import replace
from pathlib import Path

from minga.tasks.archive import (
    Publication,
    SettledPlan,
    list_published,
    load_published,
    read_files,
    recover,
)
from minga.tasks.baselines.adoptions import Adoption, list_adoptions
from minga.tasks.workspace import paths


def publications_of(root: Path) -> list[Publication]:
    """List the published plans, oldest first. A folder that git or DVC does not keep has none."""
    in_git = any((folder / ".git").exists() for folder in (root, *root.parents))
    if not (in_git and (root / ".dvc").exists()):
        return []
    recover(root)
    return list_published(root)


def entry_in_force(root: Path, year: int, or_later: bool = False) -> Publication | Adoption | None:
    """Find the plan last adopted or published for a year, else for the nearest earlier year.

    With `or_later`, the newest plan of all stands in where there is neither.
    """
    published, adopted = publications_of(root), list_adoptions(root)
    years = [entry.year for entries in (adopted, published) for entry in entries]
    if earlier := [known for known in years if known <= year]:
        year = max(earlier)
    elif or_later and years:
        year = years[-1]
    else:
        return None
    published = [publication for publication in published if publication.year == year]
    adopted = [adoption for adoption in adopted if adoption.year == year]
    if adopted and adopted[-1].is_later_than(published, root):
        return adopted[-1]
    return published[-1]


def plan_in_force(root: Path, year: int, or_later: bool = False) -> SettledPlan | None:
    """Load the plan that `entry_in_force` finds. Raises UsageError if its data is missing."""
    entry = entry_in_force(root, year, or_later)
    if not isinstance(entry, Adoption):
        return load_published(root, entry.name) if entry else None
    baseline, params = entry.load(root)
    files = read_files(root / entry.folder / paths.PLAN.name, ".")
    return SettledPlan(replace(baseline, number=latest_number(root)), params, files)


def latest_number(root: Path) -> int:
    """Return the `number` of a baseline that is no publication: its events must outrank theirs."""
    return max((publication.sequence for publication in publications_of(root)), default=0)
