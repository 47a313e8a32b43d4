"""The flow that audits a published plan."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from prefect import task
from prefect.cache_policies import NO_CACHE

from minga.errors import VerificationError
from minga.files import slug
from minga.flows.orchestration import attach_audit, raise_if_retried, workspace_flow
from minga.tasks.archive import (
    Audit,
    AuditOutcome,
    MissingDataError,
    Publication,
    broken_rules,
    check_manifest,
    check_work_tree_copy,
    normalise_name,
    read_files,
    require_vacant,
    restore,
    solve_again,
    write_files,
    write_record,
)
from minga.translation import split_lines

__all__ = ["Audit", "AuditOutcome", "audit"]


@workspace_flow("audit", year_of=lambda _, arguments: slug(arguments["name"]))
def audit(workspace: str | Path, name: str, export: str | Path | None = None) -> Audit:
    """Check a published plan in a temporary folder, and record the outcome in the workspace.

    Its files are copied to `export`, a new or empty folder, if their hashes hold.
    """
    root = Path(workspace).resolve()
    with TemporaryDirectory(prefix="minga-") as scratch:
        found = _examine(
            root, normalise_name(name), Path(scratch), Path(export) if export else None
        )
    recorded = write_record(root, found)
    attach_audit(root, recorded)
    return recorded


def _examine(root: Path, name: str, scratch: Path, export: Path | None) -> Audit:
    copy = scratch / "published"
    try:
        publication = _restore(root, name, copy)
    except MissingDataError as error:
        raise_if_retried(error)
        return Audit(name, "missing", tuple(split_lines(error)))
    except VerificationError as error:
        return Audit(name, "altered", tuple(split_lines(error)))
    if export:
        require_vacant(export)
        write_files(export, read_files(copy, "."))
    if broken := _verify(publication, copy):
        found = Audit(name, "invalid", broken)
    else:
        found = _solve(publication, copy, scratch / "again")
    return replace(found, partial=publication.partial, adopted=publication.adopted)


@task(name="restore", cache_policy=NO_CACHE, persist_result=False)
def _restore(root: Path, name: str, copy: Path) -> Publication:
    publication = restore(root, name, copy)
    check_manifest(publication, copy)
    check_work_tree_copy(root, publication, copy)
    return publication


@task(name="verify", cache_policy=NO_CACHE, persist_result=False)
def _verify(publication: Publication, copy: Path) -> tuple[str, ...]:
    return broken_rules(publication, copy)


@task(name="solve", cache_policy=NO_CACHE, persist_result=False)
def _solve(publication: Publication, copy: Path, rerun: Path) -> Audit:
    return solve_again(publication, copy, rerun)
