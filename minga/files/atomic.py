"""Replacing a file or a folder so that no one sees it half written, whenever the process dies."""

import errno
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: Path, partial: Path | None = None) -> Iterator[Path]:
    """Yield a vacant path to write at, and move that file to `path` if the block succeeds.

    It is a hidden file beside `path`, unless `partial` names another.
    """
    partial = partial or path.with_name(f".{path.name}.minga-partial")
    partial.unlink(missing_ok=True)
    try:
        yield partial
        try:
            partial.replace(path)
        except OSError as error:
            if error.errno != errno.EXDEV:
                raise
            write_atomically(path, partial.read_bytes())  # A rename cannot cross disks.
    finally:
        partial.unlink(missing_ok=True)


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file's content in one step. Text is written as UTF-8, with its own line ends."""
    with replacing(path) as partial:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)


def replace_folder(folder: Path, new: Path) -> None:
    """Move `new` to `folder`, and delete what was there.

    That takes two renames, so the folder may be missing after a crash, but is never a mixture.
    """
    old = new.with_name(f"{new.name}.replaced")
    shutil.rmtree(old, ignore_errors=True)
    folder.parent.mkdir(exist_ok=True)
    if folder.exists():
        folder.rename(old)
    new.rename(folder)
    shutil.rmtree(old, ignore_errors=True)
