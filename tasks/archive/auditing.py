"""The checks of an audit, on a restored copy of a plan.

A plan is checked against the hospital that it stored, since a later release may read its tables
otherwise. The other stages' stored values may take another shape, so they are made anew.
"""

import shlex
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from minga.domain import Hospital
from minga.errors import InputError, MingaError, VerificationError
from minga.ingest import read_hospital, summarise_problems
from minga.params import Params, read_params, validate_params
from minga.pipeline import outputs, untimed_run
from minga.plan_io.rows import DIARY
from minga.tasks.archive.audit_record import Audit
from minga.tasks.archive.files import differing, read_files, write_files
from minga.tasks.archive.manifest import Publication, is_within, manifest_versions
from minga.tasks.archive.names import FILES, POINTER
from minga.tasks.steps import STEPS, run_step
from minga.tasks.workspace import (
    WorkspaceContext,
    encode_settings,
    paths,
    read_summary,
    stored_previous,
)
from minga.translation import as_message, listing, message
from minga.verifier import verify_with_diary

_MOST_ERRORS = 3


def check_manifest(publication: Publication, copy: Path) -> None:
    """Raise VerificationError unless the figures that `history` shows are the plan's own."""
    summary = read_summary(copy)
    if any(summary.get(key) != figure for key, figure in publication.figures.items()):
        raise VerificationError(
            message(
                "{publication} was altered: its figures are not its plan's.",
                publication=publication.name,
            )
        )


def check_work_tree_copy(root: Path, publication: Publication, copy: Path) -> None:
    """Raise VerificationError if a published file was changed in the work tree.

    People open the files that DVC keeps in the work tree. They need not be there.
    """
    shown = read_files(root / publication.folder / FILES, ".")
    if changed := [path for path in differing(shown, read_files(copy, ".")) if path in shown]:
        raise VerificationError(
            message(
                "{publication} was altered: {folder} is not as it was published. DVC's cache is "
                "intact, so `dvc checkout --force {pointer}` undoes this.",
                publication=publication.name,
                folder=publication.folder / FILES / changed[0],
                pointer=shlex.quote(str(publication.folder / POINTER)),
            )
        )


def broken_rules(publication: Publication, copy: Path) -> tuple[str, ...]:
    """Verify a restored plan against its own hospital and settings, and describe each fault."""
    try:
        params = read_params(copy / paths.RESOLVED_PARAMS)
        hospital, diary = _stored_hospital(copy), WorkspaceContext(copy).diary
        holidays = diary.holidays if diary else None  # A later version may know of others.
        previous = stored_previous(copy / paths.PREVIOUS)
        verdict = verify_with_diary(
            copy / paths.PLAN, hospital, params, previous, holidays=holidays
        )
        violations = verdict.violations
        if validate_params(publication.params, "manifest.json") != params:
            return (
                message("The settings in the manifest are not those that the plan was made with."),
            )
    except InputError as error:
        return tuple(map(as_message, error.problems))
    return tuple(map(as_message, violations))


def solve_again(publication: Publication, copy: Path, rerun: Path) -> Audit:
    """Run every stage in an empty folder, and compare the bytes.

    Where the tables are now read otherwise, the stored hospital is planned in their place. A plan
    that `solver.time_limit` stopped cannot be made again. Any other is solved with no time limit.
    """
    if read_summary(copy).get("stopped_early"):
        return Audit(publication.name, "stopped_early")
    then, now = publication.versions, manifest_versions()
    versions = {
        name: {"published": then.get(name), "installed": now.get(name)}
        for name in differing(then, now)
    }
    stored = WorkspaceContext(copy)
    reading = changes_in_reading(copy / paths.RAW, stored.params, _stored_hospital(copy))
    found = Audit(
        publication.name,
        "other_versions" if versions else "not_reproduced",
        reading,
        different_versions=versions,
        reading_changed=bool(reading),
    )
    try:
        with untimed_run():
            _run_stages(copy, rerun, with_stored_hospital=bool(reading))
    except MingaError as error:  # For one, the plan asks for a solver that is not installed.
        failure = message("It could not be solved again: {error}", error=error)
        return replace(found, details=(*reading, failure))
    files = differing(*(read_files(root, paths.PLAN, paths.REPORT) for root in (copy, rerun)))
    if not (copy / paths.DIARY).exists():  # The first release wrote no diary.
        files = [path for path in files if path != str(paths.PLAN / DIARY)]
    return replace(
        found,
        outcome=found.outcome if versions or files or reading else "reproduced",
        same_plan=not any(is_within(path, str(paths.PLAN)) for path in files),
        different_files=tuple(files),
    )


def _stored_hospital(copy: Path) -> Hospital:
    stored = WorkspaceContext(copy)
    return replace(stored.hospital, interruptions=stored.interruptions)


def _run_stages(copy: Path, rerun: Path, with_stored_hospital: bool) -> None:
    """Run every step in `rerun`, with the resolved settings, since a default may have changed."""
    settings = {str(paths.PARAMS): encode_settings(read_params(copy / paths.RESOLVED_PARAMS))}
    write_files(rerun, read_files(copy, paths.RAW, paths.BASELINE.parent) | settings)
    for step in STEPS.values():
        if with_stored_hospital and step.name == outputs.HOSPITAL.stage:
            try:
                run_step(rerun, step)
            except InputError:  # A publication keeps only the hospital, of this stage's outputs.
                WorkspaceContext(rerun).save(outputs.WARNINGS, ())
            WorkspaceContext(rerun).save(
                outputs.INTERRUPTIONS, WorkspaceContext(copy).interruptions
            )
            write_files(rerun, read_files(copy, paths.HOSPITAL))
        else:
            run_step(rerun, step)


def changes_in_reading(tables: Path, params: Params, stored: Hospital) -> tuple[str, ...]:
    """Say how today's reading of some tables differs from a hospital. Empty if it does not."""
    try:
        today = read_hospital(tables, params).hospital
    except InputError as error:
        verdict = message(
            "The reading has changed: this version refuses its tables. The plan was checked "
            "against the hospital that it stored."
        )
        return (verdict, *summarise_problems(error.problems, _MOST_ERRORS))
    if today == stored and today.interruptions == stored.interruptions:
        return ()
    verdict = message(
        "The reading has changed: this version reads its tables as another hospital. The plan was "
        "checked against the hospital that it stored."
    )
    return (verdict, *_differences(stored, today))


def _differences(stored: Hospital, today: Hospital) -> Iterator[str]:
    changed = {
        entry.name
        for kind in ("doctors", "boxes", "specialties")
        for entry in set(getattr(stored, kind)) ^ set(getattr(today, kind))
    }
    if changed:
        yield message("Read differently: {names}.", names=listing(sorted(changed)))
