"""Finds published plans in git. It needs neither DVC nor the data."""

import logging
from pathlib import Path
from urllib.parse import unquote

from minga.errors import MingaError, UsageError, VerificationError
from minga.tasks.archive.manifest import HASH_TRAILER, Publication, parse, sha256
from minga.tasks.archive.names import (
    MANIFEST,
    PUBLISHED,
    folder_of,
    normalise_name,
    tag_in,
    tag_of,
    tag_prefix,
)
from minga.tasks.git import Git, open_git, set_up_clone
from minga.translation import message

log = logging.getLogger(__name__)


class MissingDataError(UsageError):
    """The plan was published, and part of it is not here. The text says how to fetch it."""


def list_published(root: Path) -> list[Publication]:
    """List the published plans, oldest first. Only `restore` checks that they are intact."""
    git = open_git(root)
    set_up_clone(git)
    found = []
    for tag in published_tags(git):
        path = folder_of(tag) / MANIFEST
        try:
            found.append(parse(read_tagged(git, tag, path) or git.read("HEAD", path) or b"", tag))
        except MingaError as error:
            log.warning(
                message("Warning: {error} It is left out of the published plans.", error=error)
            )
    return sorted(found, key=lambda plan: (plan.sequence, plan.published_at, plan.name))


def published_tags(git: Git) -> list[str]:
    """List the plans' tags. A tag or a committed folder is enough, so a lost one is noticed."""
    folders = (git.ask("ls-tree", "-dz", "--name-only", "HEAD", f"{PUBLISHED}/") or "").split("\0")
    start = tag_prefix(git.prefix)
    tagged = (tag.removeprefix(start) for tag in _tagged_hashes(git) if tag.startswith(start))
    return sorted(
        {tag for folder in folders if (tag := tag_in(folder))} | {t for t in tagged if "/" not in t}
    )


def git_tag(git: Git, tag: str) -> str:
    """Return a plan's tag in git, where a workspace's folder comes first: north/2027.

    If the workspace has moved since, that is the folder it was in.
    """
    usual = tag_prefix(git.prefix) + tag
    if git.resolve(f"refs/tags/{usual}"):
        return usual
    manifest = sha256(git.read("HEAD", folder_of(tag) / MANIFEST) or b"")
    sealed = (name for name, seal in _tagged_hashes(git).items() if seal == manifest)
    return next((name for name in sealed if name.rpartition("/")[2] == tag), usual)


def read_tagged(git: Git, tag: str, path: object) -> bytes | None:
    """Return a file of the workspace as it was at a plan's tag, or None."""
    name = git_tag(git, tag)
    return git.read_from_top(f"refs/tags/{name}", unquote(name.removesuffix(tag)) + str(path))


def find_publication(root: Path, name: str) -> Publication:
    """Return a plan's manifest, if its tag, the current commit and the work tree agree on it."""
    git, tag = open_git(root), tag_of(normalise_name(name))
    if tag not in published_tags(git):
        known = ", ".join(plan.name for plan in list_published(root))
        advice = (
            message("The published plans are: {known}.", known=known)
            if known
            else message("None has been published yet.")
        )
        raise UsageError(
            message("No published plan is named {name}. {advice}", name=name, advice=advice)
        )
    set_up_clone(git)
    if git_tag(git, tag) not in git.tags():
        raise MissingDataError(
            message(
                "The git tag of {name} is missing. Run `git push --tags` where it was published, "
                "and `git fetch --tags` here.",
                name=name,
            )
        )
    path = folder_of(tag) / MANIFEST
    manifest = read_tagged(git, tag, path)
    if manifest is None or _tagged_hashes(git).get(git_tag(git, tag)) != sha256(manifest):
        raise VerificationError(
            message(
                "{name} was altered: its git tag was moved, or no longer matches its manifest.",
                name=name,
            )
        )
    on_disk = (root / path).read_bytes() if (root / path).is_file() else None
    if any(copy not in (None, manifest) for copy in (git.read("HEAD", path), on_disk)):
        raise VerificationError(
            message(
                "{name} was altered: {path} is not the manifest that its git tag holds.",
                name=name,
                path=path,
            )
        )
    return parse(manifest, tag)


def _tagged_hashes(git: Git) -> dict[str, str]:
    listing = git.text("for-each-ref", "--format=%00%(refname:lstrip=2)%0a%(contents)", "refs/tags")
    tags = (entry.split("\n") for entry in listing.split("\0"))
    return {
        tag: line.removeprefix(HASH_TRAILER)
        for tag, *advice in tags
        for line in advice
        if line.startswith(HASH_TRAILER)
    }
