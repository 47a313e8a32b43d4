"""What an audit found, and its record."""

import itertools
import json
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath
from typing import Literal

from minga.files import write_atomically
from minga.tasks.archive.names import tag_of

FORMAT = 1
RECORDS = PurePosixPath("data/audits")

AuditOutcome = Literal[
    "reproduced",
    "other_versions",
    "stopped_early",
    "missing",
    "altered",
    "invalid",
    "not_reproduced",
]


@dataclass(frozen=True)
class Audit:
    """What an audit of a published plan found."""

    name: str
    outcome: AuditOutcome
    details: tuple[str, ...] = ()
    same_plan: bool | None = None
    """Whether solving again gave the plan's own files. None where it was not solved again."""
    different_files: tuple[str, ...] = ()
    different_versions: dict[str, dict[str, str | None]] = field(default_factory=dict)
    partial: bool | None = None
    """Whether the plan leaves shifts without a box. None where it is missing or altered."""
    adopted: bool | None = None
    """Whether a person made it, so that it was checked and reported again, and not solved."""
    reading_changed: bool | None = None
    """Whether its tables are now read otherwise, or refused. None where they were not read."""
    audited_at: str = field(default_factory=lambda: f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}")
    record: str | None = None
    """Where in the workspace this is written down."""

    def to_json(self) -> str:
        """Return the text that is recorded, and that `--json` prints."""
        return json.dumps({"format": FORMAT, **asdict(self)}, indent=2)


def write_record(root: Path, audit: Audit) -> Audit:
    """Write an audit to a new file, and return it with that file's path.

    Each audit gets a file of its own, out of git, since its details may name doctors.
    """
    folder = RECORDS / tag_of(audit.name)
    (root / folder).mkdir(parents=True, exist_ok=True)
    for number in itertools.count(1):
        path = folder / f"audit-{number}.json"
        try:
            (root / path).touch(exist_ok=False)
        except FileExistsError:
            continue
        break
    recorded = replace(audit, record=str(path))
    try:
        write_atomically(root / path, f"{recorded.to_json()}\n")
    except OSError:
        (root / path).unlink()
        raise
    return recorded
