"""Sets up a clone so that drafts and publications pass through `git pull` without a conflict.

A draft rewrites files that DVC needs in git. So git is told to set them aside during a pull, and
how to merge them. Git carries no such setting between clones: every clone gets them from its
first Minga command, inside .git/, where checking out an old tag does not undo them.
"""

import glob
import json
from collections.abc import Iterable
from contextlib import suppress

from minga.files import write_atomically
from minga.tasks.git.repository import Git, GitError
from minga.tasks.workspace import paths

_CLASH = "Both sides changed the same lines of %P, and only one side was kept. Check that file."
# %B is the side that is being applied: the draft after a pull, and the colleague's in a merge.
_SETTINGS = {
    "merge.autostash": "true",
    "rebase.autostash": "true",
    "pull.rebase": "false",  # A rebase leaves a plan's tag on a commit that is never pushed.
    "merge.minga-generated.driver": "cp %B %A",
    "merge.minga-settings.driver": (
        "git merge-file -q -p %A %O %B >/dev/null || "
        f"echo {_CLASH}; git merge-file --theirs %A %O %B"
    ),
}
_PUBLISHED_FILES = "**/published/plan-*/files/"


def set_up_clone(git: Git) -> None:
    """Give the clone whichever of Minga's settings it lacks. The user's own are left alone."""
    if not (git.root / ".dvc").is_dir():
        return
    with suppress(GitError, OSError):  # A clone that cannot be written to can still be read.
        _add_lines(git, "info/exclude", [_PUBLISHED_FILES])
        if paths.is_checkout(git.root):
            return
        drivers = dict.fromkeys(paths.GENERATED, "generated") | {paths.PARAMS: "settings"}
        rules = (f"{_pattern(git, path)} merge=minga-{kind}" for path, kind in drivers.items())
        _add_lines(git, "info/attributes", rules)
        present = git.text("config", "--list", "--name-only").lower().splitlines()
        for name, value in _SETTINGS.items():
            if name not in present:
                git.run("config", "--local", name, value)


def add_new_files(git: Git) -> None:
    """Stage the generated files that git does not know yet, since a pull cannot set those aside."""
    with suppress(GitError):  # Another git command is at work. The next run does it.
        places = map(str, paths.GENERATED)
        new = git.text("ls-files", "--others", "--exclude-standard", "--", *places).splitlines()
        if new and git.resolve("HEAD"):
            git.run("add", "--", *new)


def _pattern(git: Git, path: object) -> str:
    return json.dumps(f"/{glob.escape(git.prefix)}{path}", ensure_ascii=False)


def _add_lines(git: Git, name: str, lines: Iterable[str]) -> None:
    file = git.root / git.folder / name
    present = file.read_bytes().splitlines() if file.exists() else []
    if missing := [line.encode() for line in lines if line.encode() not in present]:
        file.parent.mkdir(exist_ok=True)
        write_atomically(file, b"\n".join([*present, *missing, b""]))
