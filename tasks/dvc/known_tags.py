"""The published plans that this clone had when its draft was asked for. `publish` compares them."""

import json
from collections.abc import Iterable
from pathlib import Path

from minga.files import write_atomically
from minga.tasks.git import find_git
from minga.tasks.workspace import paths

_RECORD = paths.WORK / "known-plans.json"


def present_tags(root: Path) -> list[str]:
    """List the tags, and the folders of published plans, that the clone has now."""
    git = find_git(root)
    folders = (f"published/{folder.name}" for folder in root.glob("published/*"))
    return sorted([*(git.tags() if git else ()), *folders])


def note_known_tags(root: Path, tags: Iterable[str]) -> None:
    """Record what `present_tags` gave when the current draft was asked for."""
    content = json.dumps(sorted(set(tags))).encode()
    if not (root / _RECORD).exists() or (root / _RECORD).read_bytes() != content:
        write_atomically(root / _RECORD, content)


def known_tags(root: Path) -> list[str] | None:
    """Return the record, or None if no Minga command in this clone made the draft."""
    try:
        return list(json.loads((root / _RECORD).read_bytes()))
    except (FileNotFoundError, ValueError):
        return None
