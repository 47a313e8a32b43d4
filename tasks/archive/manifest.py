"""What git holds about a published plan. Nothing here names a member of staff."""

import hashlib
import json
import re
from collections.abc import Mapping
from datetime import date
from pathlib import PurePosixPath
from typing import Any

from pydantic import AwareDatetime, BaseModel, ConfigDict

from minga.domain import BaselineSource, BaselineUse
from minga.errors import UsageError, VerificationError
from minga.tasks.archive.names import folder_of, tag_of
from minga.tasks.steps import current_versions
from minga.tasks.workspace import decode_baseline, paths
from minga.translation import message

FORMAT = 1
HASH_TRAILER = "Minga-Manifest: "
"""Starts the line of a tag's message that holds the manifest's SHA-256."""
_YEAR = re.compile(r"(?<![0-9])(?:19|20|21)[0-9]{2}(?![0-9])")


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


def manifest_versions() -> dict[str, str]:
    """Return today's versions, with one hash for all of the stages' code."""
    versions, code = current_versions()
    code_hash = sha256(json.dumps(code, sort_keys=True).encode())
    return {"minga": versions["minga"], "code": code_hash} | versions


def origin_of(files: Mapping[str, bytes]) -> dict[str, Any]:
    """Return what a manifest says of the baseline among a plan's files."""
    content = files.get(str(paths.BASELINE))
    if (baseline := decode_baseline(content) if content else None) is None:
        return {"baseline": None}
    # A folder that a user named may be named after a doctor, and the manifest goes to git.
    private = baseline.source == "plan" and not baseline.name.startswith(f"{paths.ADOPTED}/")
    return {
        "baseline": paths.PLAN.name if private else baseline.name,
        "baseline_source": baseline.source,
        "baseline_use": baseline.use,
    }


def describe_origin(publication: Publication) -> str:
    """Say in a few words what a published plan started from."""
    name = publication.baseline
    if name is None:
        return message("a blank building")
    if publication.baseline_source == "tables":
        name = message("the tables")
    elif publication.baseline_source == "plan":
        files = name == paths.PLAN.name
        name = message("a plan's files") if files else message("an adopted plan")
    return {
        "repair": message("{name} (repaired)", name=name),
        "improve": message("{name} (improved)", name=name),
        "keep": message("{name} (adopted)", name=name),
    }[publication.baseline_use]


def misleading_name(publication: Publication) -> str:
    """Word a warning if the name holds years, none of which is the plan's. Else return ""."""
    years = [int(year) for year in _YEAR.findall(publication.name)]
    if not years or publication.year in years:
        return ""
    return message(
        "Warning: the name {name} suggests {named}, but this is a plan for {year}, and counts as "
        "that year's. For {named}, set `year: {named}` in params.yaml, plan again, and publish "
        "under another name.",
        name=publication.name,
        named=years[0],
        year=publication.year,
    )
