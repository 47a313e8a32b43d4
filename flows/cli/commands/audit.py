"""`minga audit NAME [--json] [--export DIR]`"""

import logging
from contextlib import suppress
from pathlib import Path

from minga.errors import MingaError, UsageError, VerificationError
from minga.flows.cli.running import run_on_server
from minga.flows.language import say
from minga.tasks.archive import (
    Audit,
    AuditOutcome,
    MissingDataError,
    find_publication,
    require_vacant,
)
from minga.translation import join, message

log = logging.getLogger(__name__)

_OUTCOMES: dict[AuditOutcome, tuple[str, type[MingaError] | None]] = {
    "reproduced": (
        message("reproduced. It is intact and valid, and solving gave the same bytes"),
        None,
    ),
    "other_versions": (message("intact and valid, but made by other versions"), None),
    "stopped_early": (
        message("intact and valid. solver.time_limit ended its search, so it was not solved again"),
        None,
    ),
    "missing": (message("data missing"), UsageError),
    "altered": (message("altered"), VerificationError),
    "invalid": (message("intact, but not valid"), VerificationError),
    "not_reproduced": (
        message("not reproduced, though the versions are the same"),
        VerificationError,
    ),
}


def run(folder: Path, name: str, export: Path | None, as_json: bool) -> None:
    """Audit a published plan, and print what was found. Raises an error if it fails."""
    target = folder / export if export else None
    _fail_fast(folder, name, target)
    found: Audit = run_on_server("audit", folder, name, target)
    verdict, failure = _OUTCOMES[found.outcome]
    if found.adopted and found.outcome == "reproduced":
        verdict = message("reproduced. It is intact and valid, and its reports follow from it")
    report = join(
        "\n", (f"{found.name}: " + verdict + ".", *("  " + line for line in _lines(found)))
    )
    if as_json or not failure:
        say(found.to_json() if as_json else report, flush=True)
    if export and found.outcome not in ("missing", "altered"):
        log.info(message("The plan's files are in {export}.", export=export))
    if failure:
        raise failure(report)


def _fail_fast(folder: Path, name: str, export: Path | None) -> None:
    with suppress(MissingDataError, VerificationError):  # These are findings, for the record.
        find_publication(folder, name)
    if export:
        require_vacant(export)


def _lines(found: Audit) -> list[str]:
    lines = list(found.details)
    if found.adopted:
        lines.append(message("A person made this plan: it was adopted by hand, and not solved."))
    if found.partial:
        lines.append(message("It is a PARTIAL plan, which leaves some shifts without a box."))
    for name, version in found.different_versions.items():
        then, now = (version[side] or message("none") for side in ("published", "installed"))
        lines.append(
            message("{name}: {then} when published, {now} now", name=name, then=then, now=now)
        )
    if found.same_plan is not None and found.outcome != "reproduced" and not found.adopted:
        lines.append(
            message("Solving again gave the same plan.")
            if found.same_plan
            else message("Solving again gave another plan.")
        )
    if files := found.different_files:
        more = message(", and {n} more", n=len(files) - 5) if files[5:] else ""
        lines.append(
            message("Files that differ: {files}{more}.", files=", ".join(files[:5]), more=more)
        )
    return [*lines, message("The record is in {record}.", record=found.record)]
