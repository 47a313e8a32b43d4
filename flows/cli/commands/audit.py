"""`minga audit NAME [--json] [--export DIR]`"""

import logging
from contextlib import suppress
from pathlib import Path

from minga.errors import MingaError, UsageError, VerificationError
from minga.flows.server import PrefectServer
from minga.tasks.archive import (
    Audit,
    AuditOutcome,
    MissingDataError,
    find_publication,
    require_vacant,
)

log = logging.getLogger(__name__)

_OUTCOMES: dict[AuditOutcome, tuple[str, type[MingaError] | None]] = {
    "reproduced": ("reproduced. It is intact and valid, and solving gave the same bytes", None),
    "other_versions": ("intact and valid, but made by other versions", None),
    "missing": ("data missing", UsageError),
    "altered": ("altered", VerificationError),
    "invalid": ("intact, but not valid", VerificationError),
    "not_reproduced": ("not reproduced, though the versions are the same", VerificationError),
}


def run(folder: Path, name: str, export: Path | None, as_json: bool) -> None:
    """Audit a published plan, and print what was found. Raises an error if it fails."""
    target = folder / export if export else None
    _fail_fast(folder, name, target)
    with PrefectServer() as server:
        log.info("Starting Prefect")
        from minga.flows.audit import audit

        with server.connected():
            found = audit(folder, name, target)
    verdict, failure = _OUTCOMES[found.outcome]
    report = "\n".join((f"{found.name}: {verdict}.", *(f"  {line}" for line in _lines(found))))
    if as_json or not failure:
        print(found.to_json() if as_json else report, flush=True)
    if export and found.outcome not in ("missing", "altered"):
        log.info("The plan's files are in %s.", export)
    if failure:
        raise failure(report)


def _fail_fast(folder: Path, name: str, export: Path | None) -> None:
    with suppress(MissingDataError, VerificationError):  # These are findings, for the record.
        find_publication(folder, name)
    if export:
        require_vacant(export)


def _lines(found: Audit) -> list[str]:
    lines = list(found.details)
    if found.partial:
        lines.append("It is a PARTIAL plan, which leaves some shifts without a box.")
    for name, version in found.different_versions.items():
        then, now = (version[side] or "none" for side in ("published", "installed"))
        lines.append(f"{name}: {then} when published, {now} now")
    if found.same_plan is not None and found.outcome != "reproduced":
        lines.append(f"Solving again gave {'the same' if found.same_plan else 'another'} plan.")
    if files := found.different_files:
        more = f", and {len(files) - 5} more" if files[5:] else ""
        lines.append(f"Files that differ: {', '.join(files[:5])}{more}.")
    return [*lines, f"The record is in {found.record}."]
