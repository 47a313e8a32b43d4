"""The hashes of a folder's tables, by which a change is noticed."""

import hashlib
import io
import zipfile
from pathlib import Path

from minga.ingest.layouts import SPREADSHEETS, WORKBOOKS
from minga.tasks.workspace import is_junk

TableHashes = dict[str, str | None]
"""Each file's hash, or None while it is half saved."""

_ZIPPED = set(WORKBOOKS) - {".xls"}


def hash_tables(folder: Path) -> TableHashes:
    """Hash each table in a folder. A share's clock and a copy's dates cannot be trusted."""
    try:
        files = [path for path in sorted(folder.iterdir()) if _may_be_table(path)]
    except OSError:
        return {}
    return {file.name: _hash_if_whole(file) for file in files}


def _may_be_table(path: Path) -> bool:
    """Tell a table from a folder, a hidden file and an editor's temporary file."""
    return path.suffix.lower() in SPREADSHEETS and not is_junk(path) and not path.is_dir()


def _hash_if_whole(file: Path) -> str | None:
    try:
        content = file.read_bytes()
    except OSError:
        return None
    if not content.strip(b"\0"):  # Some copies reserve the space first.
        return None
    if file.suffix.lower() in _ZIPPED and not zipfile.is_zipfile(io.BytesIO(content)):
        return None
    return hashlib.sha256(content).hexdigest()
