"""A plan's name is any text. Its tag and its folder spell it in a way that git and disks accept."""

import re
import unicodedata
from pathlib import PurePosixPath

from minga.errors import UsageError
from minga.translation import message

PUBLISHED = PurePosixPath("published")
MANIFEST = "manifest.json"
POINTER = "files.dvc"
FILES = "files"
IGNORE_FILE = ".gitignore"
"""Among a plan's files, it keeps them out of git even at a commit that lacks the plan."""
_PREFIX = "plan-"
_LONGEST_TAG = 200
# Stored tags rest on this pattern, so it never changes.
_UNSAFE = re.compile(r"[^\w.,+=()-]|^[-.]|\.(?=\.|$|lock$)|^H(?=EAD$)")


def normalise_name(name: str) -> str:
    """Spell a name one way, however its accents were typed. Raises UsageError for a bad one."""
    name = unicodedata.normalize("NFC", name).strip()
    if not name or not name.isprintable():
        raise UsageError(
            message("{name!r} cannot name a plan. Use printable text, such as 2027.", name=name)
        )
    if len(tag_of(name).encode()) > _LONGEST_TAG:
        raise UsageError(message("That name is too long for a git tag. Use a shorter one."))
    return name


def tag_of(name: str) -> str:
    """Spell a name as a git tag, with percent escapes for what git or a disk refuses."""
    return _UNSAFE.sub(lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode()), name)


def tag_prefix(folder: str) -> str:
    """Spell a workspace's folder within a repository as the start of its tags."""
    return "/".join(map(tag_of, folder.split("/")))


def folder_of(tag: str) -> PurePosixPath:
    """Return the folder of the plan with this tag.

    The prefix keeps it clear of ignore patterns, and of the names that Windows reserves.
    """
    return PUBLISHED / f"{_PREFIX}{tag}"


def tag_in(folder: str) -> str | None:
    """Return the tag that a plan's folder is named for, or None for any other folder."""
    name = PurePosixPath(folder).name
    return name.removeprefix(_PREFIX) if name.startswith(_PREFIX) else None
