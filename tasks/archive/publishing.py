"""Freezes the current plan under a name."""

import json
import logging
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from minga.errors import UsageError
from minga.params import read_params
from minga.tasks.archive.catalogue import git_tag, list_published, published_tags
from minga.tasks.archive.copies import send
from minga.tasks.archive.files import read_files
from minga.tasks.archive.forks import check_for_fork
from minga.tasks.archive.manifest import (
    Publication,
    hash_part,
    is_within,
    manifest_versions,
    misleading_name,
    origin_of,
)
from minga.tasks.archive.names import (
    IGNORE_FILE,
    POINTER,
    folder_of,
    normalise_name,
    tag_of,
    tag_prefix,
)
from minga.tasks.archive.recording import finish_or_undo, record
from minga.tasks.archive.store import Store
from minga.tasks.dvc import Pipeline, known_tags, note_known_tags, open_pipeline, track_inputs
from minga.tasks.git import Git, open_git
from minga.tasks.workspace import command_for, digest, is_workbook_edited, locked, paths
from minga.translation import message

log = logging.getLogger(__name__)

_COPIED = (
    paths.PARAMS,
    paths.BASELINE.parent,
    paths.RESOLVED_PARAMS,
    paths.HOSPITAL,
    paths.DRAFT,
    paths.INTERRUPTIONS,
    paths.DIARY,
    paths.PLAN,
    paths.REPORT,
)
_FIGURES = ("value", "bound", "gap", "match_hours", "solver", "partial")
"""The rest of the summary may name doctors."""


def publish(root: Path, name: str, force: bool = False) -> Publication:
    """Store the current plan and its inputs in DVC, and commit and tag their manifest.

    Raises UsageError if the name is taken, or the plan is not the planner's for these inputs.
    Raises ForkError, unless `force`, if a colleague's plan has arrived since it was made.
    """
    name = normalise_name(name)
    with locked(root):
        git = open_git(root)
        finish_or_undo(git)
        _require_free_name(git, name)
        with open_pipeline(root) as pipeline:
            known = check_for_fork(git, list_published(root), force)
            files = _current_files(pipeline) | {IGNORE_FILE: b"*\n"}
            store = Store(pipeline.repo)
            publication = _describe(git, name, files, store.save(files), known)
            record(git, publication, files)
        with suppress(OSError):  # It is published, even if the disk is full by now.
            note_known_tags(root, [*(known_tags(root) or ()), git_tag(git, publication.tag)])
        send(root, publication)
    if warning := misleading_name(publication):
        log.warning(warning)
    return publication


def _require_free_name(git: Git, name: str) -> None:
    start, folder = tag_prefix(git.prefix), folder_of(tag_of(name))
    tag = start + tag_of(name)
    _require_no_branch(git, name, tag)
    for taken in (*(start + one for one in published_tags(git)), *git.tags()):
        # Some disks ignore case, and a tag 2027/a leaves no room for a tag 2027.
        if is_within(taken.casefold(), tag.casefold()) or is_within(tag, taken):
            raise UsageError(
                message(
                    "The name {name} is taken by the plan or git tag {taken}, which is never "
                    "overwritten. Choose another name.",
                    name=name,
                    taken=taken,
                )
            )
    if (git.root / folder).exists():
        raise UsageError(
            message("{folder} already exists. Move it, or choose another name.", folder=folder)
        )
    if rule := git.ask("check-ignore", "--verbose", str(folder / POINTER)):
        source, pattern = rule.partition("\t")[0].rsplit(":", 1)
        if not pattern.startswith("!"):
            raise UsageError(
                message(
                    "git ignores {folder}, so DVC would too. Remove the rule {source}.",
                    folder=folder,
                    source=source,
                )
            )
    if git.resolve("MERGE_HEAD"):
        raise UsageError(message("git is in the middle of a merge. Finish it, then publish."))


def _require_no_branch(git: Git, name: str, tag: str) -> None:
    """Raise UsageError if the tag has a branch's name, since git would confuse the two."""
    branches = [
        *("main", "master", "FETCH_HEAD", "MERGE_HEAD", "ORIG_HEAD"),
        git.ask("branch", "--show-current") or "",
        *git.text("for-each-ref", "--format=%(refname:lstrip=2)", "refs/heads").splitlines(),
        *git.text("for-each-ref", "--format=%(refname:lstrip=3)", "refs/remotes").splitlines(),
    ]
    if tag.casefold() in map(str.casefold, branches):
        raise UsageError(
            message(
                "{name} is the name of a git branch, and a tag of that name would break commands "
                "such as `git push origin {tag}`. Choose another name.",
                name=name,
                tag=tag,
            )
        )


def _current_files(pipeline: Pipeline) -> dict[str, bytes]:
    root = pipeline.root
    command = f"`{command_for(root)}`"
    if not all((root / path).exists() for path in (paths.PLAN, paths.SUMMARY, paths.VERDICT)):
        raise UsageError(
            message("There is no verified plan to publish. Run {command}.", command=command)
        )
    pipeline.prepare()
    tables = read_files(root / paths.SNAPSHOT, ".")
    files = {f"{paths.RAW}/{name}": table for name, table in tables.items()}
    files |= read_files(root, *_COPIED)
    # The checks follow the reading, so that a file saved meanwhile is noticed.
    if pipeline.is_up_to_date():
        track_inputs(pipeline.repo, even_if_behind=True)
        if not pipeline.inputs_changed():
            return files
    if digest(root / paths.PLAN) != digest(root / paths.VERIFIED_PLAN):
        raise UsageError(
            message(
                "{plan} is not the plan that Minga last verified: it was edited by hand, or a run "
                "did not finish. To keep an edit, run `minga adopt`. Run {command} to replace it.",
                plan=paths.PLAN,
                command=command,
            )
        )
    if is_workbook_edited(root):
        raise UsageError(
            message(
                "{workbook} was saved after Minga wrote it. To keep an edit, run `minga adopt`. "
                "Run {command} to replace it.",
                workbook=paths.WORKBOOK,
                command=command,
            )
        )
    raise UsageError(
        message(
            "The plan is out of date: the tables, the settings, the report or Minga itself "
            "changed since it was made. Run {command}.",
            command=command,
        )
    )


def _describe(
    git: Git, name: str, files: dict[str, bytes], stored: str, known: list[str]
) -> Publication:
    summary = json.loads(files[str(paths.SUMMARY)])
    parts = [str(part) for part in (IGNORE_FILE, paths.RAW, *_COPIED)]
    present = [part for part in parts if any(is_within(path, part) for path in files)]
    return Publication(
        name=name,
        sequence=1 + max((earlier.sequence for earlier in list_published(git.root)), default=0),
        published_at=datetime.now(UTC).replace(microsecond=0),
        published_by=git.identity()[0],
        **origin_of(files),
        effective=json.loads(files[str(paths.DIARY)])["value"]["effective"],
        known_plans=tuple(known),
        figures={key: summary[key] for key in _FIGURES},
        params=read_params(git.root / paths.RESOLVED_PARAMS).model_dump(mode="json"),
        versions=manifest_versions(),
        hashes={part: hash_part(files, part) for part in present},
        dvc=stored,
    )
