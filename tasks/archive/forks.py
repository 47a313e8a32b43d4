"""Forks: two plans for one year, each published without knowledge of the other."""

import itertools
import logging
import shlex
from collections.abc import Sequence
from pathlib import Path

from minga.errors import UsageError
from minga.params import read_params
from minga.tasks.archive.catalogue import git_tag, read_tagged
from minga.tasks.archive.files import read_files
from minga.tasks.archive.manifest import Publication, hash_part
from minga.tasks.archive.names import MANIFEST
from minga.tasks.dvc import known_tags
from minga.tasks.git import Git, open_git
from minga.tasks.workspace import paths, stored_baseline
from minga.translation import listing, message

log = logging.getLogger(__name__)


class ForkError(UsageError):
    """A colleague's plan for the year arrived after the draft was made."""


def check_for_fork(git: Git, plans: Sequence[Publication], force: bool) -> list[str]:
    """Name the year's plans that the draft takes account of. Raises ForkError if it misses one.

    A fresh plan starts from no other, so it only gets a warning.
    """
    root = git.root
    if not (root / paths.SUMMARY).exists() or not (root / paths.RESOLVED_PARAMS).exists():
        return []
    year = read_params(root / paths.RESOLVED_PARAMS).year
    same_year = [plan for plan in plans if plan.year == year]
    known = _known_to_draft(git, plans)
    unseen = [plan for plan in same_year if plan.name not in known]
    if not unseen:
        return [plan.name for plan in same_year]
    names = listing([f"{plan.name} ({plan.published_by})" for plan in unseen])
    arrival = message(
        "Since this draft was made, a colleague's plan for {year} has arrived: {names}.",
        year=str(year),
        names=names,
    )
    if stored_baseline(root) is None:
        log.warning(arrival + " " + message("This fresh plan takes no account of it."))
        return [plan.name for plan in same_year]
    if not force:
        advice = message(
            "Publishing would fork the record: the two plans may put two doctors in one box.\n"
            "To build on theirs, run `git pull` and `minga restore {name}`, which saves your "
            "tables. Then make your changes again, and run `minga replan`.\n"
            "To publish this draft all the same, add --force.",
            name=shlex.quote(unseen[-1].name),
        )
        raise ForkError(arrival + "\n" + advice)
    log.warning(arrival + " " + message("`minga history` will mark the fork."))
    return [plan.name for plan in same_year if plan not in unseen]


def find_forks(root: Path, plans: Sequence[Publication]) -> dict[str, list[str]]:
    """List, by each plan's name, the plans that it forks with."""
    git = open_git(root)
    forks: dict[str, list[str]] = {plan.name: [] for plan in plans}
    known: dict[str, set[str]] = {}
    for plan in plans:
        direct = _known_to(git, plan, plans)
        known[plan.name] = direct.union(*(known.get(name, ()) for name in direct))
    for one, other in itertools.combinations(plans, 2):
        apart = one.name not in known[other.name] and other.name not in known[one.name]
        if apart and one.year == other.year and not _is_same_plan(one, other):
            forks[one.name].append(other.name)
            forks[other.name].append(one.name)
    return forks


def _known_to(git: Git, plan: Publication, plans: Sequence[Publication]) -> set[str]:
    """Name the plans that a plan took account of. For the first release, those in its commit."""
    if plan.known_plans is not None:
        return set(plan.known_plans)
    return {
        other.name
        for other in plans
        if other.name == plan.baseline or read_tagged(git, plan.tag, other.folder / MANIFEST)
    } - {plan.name}


def _known_to_draft(git: Git, plans: Sequence[Publication]) -> set[str]:
    """Name the plans that the draft takes account of, with those that its origin did."""
    tags = known_tags(git.root) or ()
    known = {one.name for one in plans if {git_tag(git, one.tag), str(one.folder)} & set(tags)}
    baseline = stored_baseline(git.root)
    draft = hash_part(read_files(git.root, paths.PLAN), str(paths.PLAN))
    for plan in plans:
        if plan.hashes.get(str(paths.PLAN)) == draft or (baseline and baseline.name == plan.name):
            known |= {plan.name, *_known_to(git, plan, plans)}
    return known


def _is_same_plan(one: Publication, other: Publication) -> bool:
    return one.hashes.get(str(paths.PLAN)) == other.hashes.get(str(paths.PLAN))
