"""What git holds about a published plan. Nothing here names a member of staff."""

import hashlib
import json
from collections.abc import Mapping
from datetime import date
from pathlib import PurePosixPath
from typing import Any

from pydantic import AwareDatetime, BaseModel, ConfigDict

from minga.domain import BaselineSource, BaselineUse
from minga.errors import UsageError, VerificationError
from minga.tasks.archive.names import folder_of, tag_of
from minga.translation import message

FORMAT = 1
HASH_TRAILER = "Minga-Manifest: "
"""Starts the line of a tag's message that holds the manifest's SHA-256."""


class Publication(BaseModel):
    """A published plan's manifest: who published it, its figures, settings and hashes."""

    model_config = ConfigDict(frozen=True)

    format: int = FORMAT
    name: str
    sequence: int
    """One more than that of any plan published before."""
    published_at: AwareDatetime
    published_by: str
    baseline: str | None
    """The name of what it started from. None for a blank building."""
    baseline_source: BaselineSource = "publication"
    baseline_use: BaselineUse = "repair"
    """What its baseline was, and what was done with it. A manifest without them is a repair's."""
    known_plans: tuple[str, ...] | None = None
    """The year's plans that it was made in view of. Any other is a fork. None if not recorded."""
    effective: date | None = None
    """Before this date, its diary is the previous plan's. None if it covers the whole year."""
    figures: dict[str, Any]
    params: dict[str, Any]
    versions: dict[str, str]
    hashes: dict[str, str]
    """By workspace path. A folder has one hash, as its files may be named after doctors."""
    dvc: str
    """DVC's hash of the folder of published files."""

    @property
    def partial(self) -> bool:
        """Whether it leaves shifts without a box. A manifest may lack this figure."""
        return bool(self.figures.get("partial"))

    @property
    def year(self) -> int:
        """The year that it plans."""
        return int(self.params["year"])

    @property
    def holds_from(self) -> date:
        """Its effective date, or else the first of its year."""
        return self.effective or date(self.year, 1, 1)

    @property
    def adopted(self) -> bool:
        """Whether a person made it, and `minga adopt` took it as it was."""
        return self.baseline is not None and self.baseline_use == "keep"

    @property
    def title(self) -> str:
        """The name to show, which says if the plan is partial."""
        return f"{self.name} (partial)" if self.partial else self.name

    @property
    def tag(self) -> str:
        """The plan's git tag."""
        return tag_of(self.name)

    @property
    def folder(self) -> PurePosixPath:
        """The plan's folder in the workspace."""
        return folder_of(self.tag)

    def to_bytes(self) -> bytes:
        """Return the content of manifest.json."""
        text = json.dumps(self.model_dump(mode="json"), ensure_ascii=False, indent=2)
        return f"{text}\n".encode()


def parse(manifest: bytes, tag: str) -> Publication:
    """Read the manifest under a tag. Raises VerificationError, or UsageError for a newer format."""
    try:
        stored = json.loads(manifest)
        if stored["format"] > FORMAT:
            raise UsageError(
                message(
                    "{tag} was published in format {format}. Upgrade Minga.",
                    tag=tag,
                    format=stored["format"],
                )
            )
        publication = Publication.model_validate(stored)
    except (ValueError, KeyError, TypeError) as error:
        raise VerificationError(
            message("The manifest of {tag} was altered: it is unreadable.", tag=tag)
        ) from error
    if publication.tag != tag:
        raise VerificationError(
            message(
                "The manifest of {tag} was altered: it is {publication}'s.",
                tag=tag,
                publication=publication.name,
            )
        )
    return publication


def sha256(content: bytes) -> str:
    """Return the content's SHA-256, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def is_within(path: str, part: str) -> bool:
    """Whether `path` is `part`, or lies under it."""
    return path == part or path.startswith(f"{part}/")


def hash_part(files: Mapping[str, bytes], part: str) -> str:
    """The SHA-256 of a `sha256sum` listing of the files at or under a path."""
    lines = (f"{sha256(files[path])}  {path}\n" for path in sorted(files) if is_within(path, part))
    return sha256("".join(lines).encode(errors="surrogateescape"))
