"""Replacing a file or a folder so that no one sees it half written, whenever the process dies."""

import errno
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from minga.errors import UsageError
from minga.translation import message, system_message


class FileInUseError(UsageError, PermissionError):
    """A file or a folder cannot be replaced. Windows refuses that while a file is open."""


@contextmanager
def advising_to_close(path: Path) -> Iterator[None]:
    """Raise FileInUseError if the system refuses the block's moving or deleting of `path`."""
    try:
        yield
    except FileInUseError:
        raise
    except PermissionError as error:
        raise FileInUseError(
            message(
                "{path} cannot be replaced: {cause}. If it, or a file in it, is open in Excel or "
                "another program, close it, and run the command again.",
                path=path,
                cause=system_message(error),
            )
        ) from error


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
            with advising_to_close(path):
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
    move_all([*([(folder, old)] if folder.exists() else []), (new, folder)])
    shutil.rmtree(old, ignore_errors=True)


def move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """Rename each origin to its target, in order. An error undoes the renames already made."""
    done = []
    try:
        for origin, target in moves:
            with advising_to_close(origin):
                origin.rename(target)
            done.append((origin, target))
    except BaseException:
        for origin, target in reversed(done):
            target.rename(origin)
        raise
