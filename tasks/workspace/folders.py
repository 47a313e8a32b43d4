"""Comparing folders by their content."""

import hashlib
import os
from pathlib import Path


def is_junk(path: Path) -> bool:
    """Whether a file is hidden, one of Excel's lock files, or one that Windows leaves."""
    return path.name.lower().startswith((".", "~$", "thumbs.db", "desktop.ini"))


def digest(folder: Path) -> str:
    """Hash the names and contents of a folder's files."""
    total = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file() and not is_junk(path):
            total.update(os.fsencode(path.relative_to(folder).as_posix()) + b"\0")
            total.update(hashlib.sha256(path.read_bytes()).digest())
    return total.hexdigest()
