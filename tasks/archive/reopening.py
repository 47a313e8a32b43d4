"""Makes a published plan the workspace's current one again: what `minga restore` does."""

import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from minga.errors import VerificationError
from minga.files import replace_folder, write_atomically
from minga.tasks.archive.catalogue import (
    MissingDataError,
    find_publication,
    list_published,
    read_tagged,
)
from minga.tasks.archive.copies import working_folders
from minga.tasks.archive.files import read_files, write_files
from minga.tasks.archive.manifest import Publication, hash_part, is_within
from minga.tasks.archive.recording import finish_or_undo
from minga.tasks.archive.restoring import load_files
from minga.tasks.archive.store import open_store
from minga.tasks.dvc import note_known_tags, open_pipeline, present_tags, track_inputs
from minga.tasks.git import Git, open_git
from minga.tasks.workspace import deliver, is_junk, locked, note_delivered, paths, unused_place

_WORK = (paths.RAW, paths.PARAMS, paths.BASELINE.parent, paths.PLAN, paths.REPORT)
"""What a restore replaces, and a person may have made."""


@dataclass(frozen=True)
class Reopened:
    """What restoring a plan did."""

    publication: Publication
    saved: PurePosixPath | None
    """The folder that holds the unpublished work, if there was any."""
    up_to_date: bool
    """False if planning would run again, as after an upgrade."""


def reopen(root: Path, name: str) -> Reopened:
    """Put a published plan's tables, settings, baseline, plan and report in the workspace.

    Unpublished work is copied to data/saved/ first. Nothing changes if the plan is missing or was
    altered: it raises what `restore` does.
    """
    with locked(root):
        git = open_git(root)
        finish_or_undo(git)
        publication = find_publication(root, name)
        files = load_files(root, publication)
        files = _stage_files(git, publication) | files
        saved = _save_work(root, list_published(root))
        _replace_results(root, files)
        _replace_inputs(root, files)
        for path in paths.GENERATED:
            content = read_tagged(git, publication.tag, path)
            if content is not None and path != paths.INPUTS:
                (root / path).parent.mkdir(exist_ok=True)
                write_atomically(root / path, content)
        note_known_tags(root, present_tags(root))
        with open_pipeline(root) as pipeline:
            track_inputs(pipeline.repo, even_if_behind=True)
            pipeline.prepare()
            return Reopened(publication, saved, pipeline.is_up_to_date())


def _stage_files(git: Git, publication: Publication) -> dict[str, bytes]:
    """Load those of the plan's stage outputs that DVC still has, which spares solving again."""
    files: dict[str, bytes] = {}
    with open_store(git.root) as store:
        for folder, md5 in working_folders(git, publication).items():
            with suppress(MissingDataError, VerificationError):
                found = store.load(md5, plan=publication.dvc)
                files |= {f"{folder}/{path}": content for path, content in found.items()}
    return {
        path: content
        for path, content in files.items()
        if is_within(path, str(paths.STAGES)) and ".." not in PurePosixPath(path).parts
    }


def _save_work(root: Path, plans: Sequence[Publication]) -> PurePosixPath | None:
    files = read_files(root, *_WORK)
    for path in list(files):
        if is_within(path, str(paths.RAW)) and PurePosixPath(path).parent != paths.RAW:
            del files[path]  # Subfolders are neither published nor replaced.
    present = [str(part) for part in _WORK if any(is_within(path, str(part)) for path in files)]
    hashes = {part: hash_part(files, part) for part in present}
    if not files or _is_published(root, plans, hashes):
        return None
    saved = unused_place(root, paths.SAVED, "work-")
    replace_folder(root / saved, _laid_out(root, files))
    return saved


def _is_published(root: Path, plans: Sequence[Publication], hashes: dict[str, str]) -> bool:
    """Whether a plan with these very files can still be had."""
    with open_store(root) as store:
        same = (plan for plan in plans if hashes.items() <= plan.hashes.items())
        return any(store.whereabouts(plan.dvc) in ("cache", "remote", "spare") for plan in same)


def _replace_results(root: Path, files: Mapping[str, bytes]) -> None:
    """Replace the plan, report and stages. An open workbook may stop this, so it goes first."""
    note_delivered(root)  # Any edit has just been saved.
    deliver(root, _laid_out(root, _under(files, paths.PLAN, paths.REPORT)) / paths.DATA)
    replace_folder(root / paths.STAGES, _laid_out(root, _under(files, paths.STAGES)) / paths.STAGES)


def _replace_inputs(root: Path, files: Mapping[str, bytes]) -> None:
    inputs = _under(files, paths.RAW, paths.PARAMS, paths.BASELINE.parent)
    for path, content in inputs.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(root / path, content)
    for file in (*root.glob(f"{paths.RAW}/*"), *root.glob(f"{paths.BASELINE.parent}/*")):
        if file.is_file() and not is_junk(file) and file.relative_to(root).as_posix() not in inputs:
            file.unlink()


def _under(files: Mapping[str, bytes], *parts: PurePosixPath) -> dict[str, bytes]:
    return {path: files[path] for path in files if any(is_within(path, str(p)) for p in parts)}


def _laid_out(root: Path, files: Mapping[str, bytes]) -> Path:
    folder = root / paths.WORK / "restoring"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    write_files(folder, files)
    return folder
