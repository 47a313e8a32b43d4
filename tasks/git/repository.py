"""Git's plumbing, which asks nothing, and runs none of the user's hooks."""

import getpass
import os
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from minga.errors import MingaError, UsageError
from minga.translation import as_message, message

_COMMAND = ("git", "-c", f"core.hooksPath={os.devnull}", "-c", "core.fsync=committed")
_ELSEWHERE = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR")


class GitError(MingaError):
    """Git refused, or could not write."""


@dataclass(frozen=True)
class Git:
    """Runs git in a workspace's folder, with any extra environment variables."""

    root: Path
    prefix: str = ""
    """The folder's path from the repository's top, ending in a slash. At the top, blank."""
    folder: Path = Path(".git")
    """The repository's .git, from the root. Its work trees share it."""
    environment: Mapping[str, str] = field(default_factory=dict)

    def run(self, *arguments: str, given: bytes = b"") -> bytes:
        """Run a command with `given` as its input, and return its output. Raises GitError."""
        inherited = {name: value for name, value in os.environ.items() if name not in _ELSEWHERE}
        try:
            done = subprocess.run(
                [*_COMMAND, *arguments],
                cwd=self.root,
                env={**inherited, **self.environment},
                input=given,
                capture_output=True,
                start_new_session=True,  # If Minga is killed, git still ends and frees its locks.
            )
        except FileNotFoundError as error:
            raise UsageError(message("Published plans are kept in git. Install git.")) from error
        if done.returncode:
            cause = done.stderr.decode(errors="replace").strip() or message(
                "status {returncode}", returncode=done.returncode
            )
            raise GitError(
                message("git {arguments} failed: {cause}", arguments=arguments[0], cause=cause)
            )
        return done.stdout

    def text(self, *arguments: str, given: bytes = b"") -> str:
        """Run a command, and return its output as stripped text. Raises GitError."""
        return self.run(*arguments, given=given).decode(errors="replace").strip()

    def ask(self, *arguments: str) -> str | None:
        """Run a command, and return its output as text, or None if it fails."""
        try:
            return self.text(*arguments)
        except GitError:
            return None

    def resolve(self, revision: str) -> str | None:
        """Return the hash that a revision names, or None."""
        return self.ask("rev-parse", "--quiet", "--verify", revision)

    def read(self, revision: str, path: object) -> bytes | None:
        """Return a file's content at a revision, or None. The path is from the folder."""
        return self.read_from_top(revision, f"{self.prefix}{path}")

    def read_from_top(self, revision: str, path: str) -> bytes | None:
        """Return a file's content at a revision, or None. The path is from the repository's top."""
        try:
            return self.run("cat-file", "blob", f"{revision}:{path}")
        except GitError:
            return None

    def tags(self) -> list[str]:
        """List all of the repository's tags."""
        return self.text("for-each-ref", "--format=%(refname:lstrip=2)", "refs/tags").splitlines()

    def identity(self) -> tuple[str, str]:
        """The name and the address that git is set to use, or else the login name alone."""
        known = self.ask("-c", "user.useConfigOnly=true", "var", "GIT_AUTHOR_IDENT")
        if known:
            name, _, rest = known.partition(" <")
            return name, rest.partition(">")[0]
        try:
            return self.ask("config", "user.name") or getpass.getuser(), ""
        except (KeyError, OSError):  # A container's user may have no name.
            return "Minga", ""


def open_git(root: Path) -> Git:
    """Open the repository that a workspace is, or is in. Raises UsageError if there is none."""
    inside = (root / ".dvc").is_dir() and any(
        (up / ".git").exists() for up in root.resolve().parents
    )
    if not (inside or (root / ".git").exists()):
        raise UsageError(
            message(
                "Published plans are kept in git, and {root} is not a workspace in a git "
                "repository. Change to a workspace's folder, or run `git init` in this one.",
                root=root,
            )
        )
    try:
        places = Git(root).run("rev-parse", "--git-common-dir", "--show-prefix")
    except GitError as error:
        raise UsageError(as_message(error)) from error
    folder, _, prefix = os.fsdecode(places).removesuffix("\n").partition("\n")
    return Git(root, prefix, Path(folder))


def find_git(root: Path) -> Git | None:
    """Open a workspace's repository, or return None. Planning can do without git."""
    try:
        return open_git(root)
    except UsageError:
        return None
