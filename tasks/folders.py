"""Comparing and writing files so that no one sees them half made."""

import hashlib
import os
from pathlib import Path


def is_litter(path: Path) -> bool:
    """Hidden files, Excel's lock files and the ones that Windows leaves."""
    return path.name.lower().startswith((".", "~$", "thumbs.db", "desktop.ini"))


def digest(folder: Path) -> str:
    """A hash of the names and contents of a folder's files."""
    total = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file() and not is_litter(path):
            total.update(os.fsencode(path.relative_to(folder).as_posix()) + b"\0")
            total.update(hashlib.sha256(path.read_bytes()).digest())
    return total.hexdigest()


def write_whole(path: Path, text: str) -> None:
    """Leave the old text or the new, whenever the process dies."""
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(text.encode())
    partial.replace(path)
