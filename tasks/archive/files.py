"""Files held in memory by their workspace paths, so that what was hashed is what is written."""

from collections.abc import Mapping
from pathlib import Path, PurePath

from minga.errors import UsageError
from minga.tasks.workspace import is_junk
from minga.translation import message


def read_files(root: Path, *parts: str | PurePath) -> dict[str, bytes]:
    """Read the files at or under each part that exists."""
    found = (path for part in parts for path in (root / part, *sorted((root / part).rglob("*"))))
    return {
        path.relative_to(root).as_posix(): path.read_bytes()
        for path in found
        if path.is_file() and not is_junk(path)
    }


def write_files(root: Path, files: Mapping[str, bytes]) -> None:
    """Write files under a folder, making their parents."""
    for path, content in files.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_bytes(content)


def differing(first: Mapping[str, object], second: Mapping[str, object]) -> list[str]:
    """List the keys whose values differ, or that one mapping lacks."""
    return sorted(key for key in {*first, *second} if first.get(key) != second.get(key))


def require_vacant(folder: Path) -> None:
    """Raise UsageError unless the folder is missing or empty."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(
            message(
                "{folder} already exists, and is not an empty folder. Name a new one.",
                folder=folder,
            )
        )
