"""Writes a publication's folder, commit and tag: all of them, or none.

The plan is published at the moment when git moves the branch and makes the tag, in one
transaction. A journal names the work in hand, so that `finish_or_undo` can tidy up after a crash.
"""

import json
import logging
import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.errors import MingaError, UsageError
from minga.files import write_atomically
from minga.tasks.archive.catalogue import git_tag, published_tags
from minga.tasks.archive.files import write_files
from minga.tasks.archive.manifest import HASH_TRAILER, Publication, parse, sha256
from minga.tasks.archive.names import FILES, MANIFEST, POINTER, folder_of
from minga.tasks.archive.store import pointer_file
from minga.tasks.git import Git, open_git
from minga.tasks.workspace import locked, paths
from minga.translation import message

log = logging.getLogger(__name__)

_JOURNAL = paths.WORK / "publishing.json"
_PIPELINE = (*map(str, (paths.PARAMS, paths.PIPELINE, *paths.GENERATED)), ".dvc/config")
"""A clone needs these to be a workspace, and to find the remote."""
_FIRST_TIME = (".gitignore", ".gitattributes", ".dvcignore", ".dvc/.gitignore")
"""Later changes to these are the user's to commit."""


def record(git: Git, publication: Publication, files: Mapping[str, bytes]) -> None:
    """Write the publication's folder, then commit and tag it.

    Call this under the workspace's lock, once DVC's cache has the files.
    """
    folder_files = {
        f"{publication.folder}/.gitignore": f"/{FILES}\n".encode(),
        f"{publication.folder}/.gitattributes": b"* -text\n",
        f"{publication.folder}/{MANIFEST}": publication.to_bytes(),
        f"{publication.folder}/{POINTER}": pointer_file(publication.dvc, files),
    }
    shared = _workspace_files(git, files)
    write_atomically(
        git.root / _JOURNAL, json.dumps({"tag": publication.tag, "shared": list(shared)})
    )
    try:
        write_files(git.root, folder_files)
        write_files(git.root / publication.folder / FILES, files)
        _stage(git, folder_files)
        _commit_and_tag(git, publication, folder_files | shared)
    finally:
        try:
            finish_or_undo(git)
        except (MingaError, OSError) as error:
            log.warning(
                message("Warning: {error}\nThe next `minga history` will tidy up.", error=error)
            )


def finish_or_undo(git: Git) -> None:
    """Bring git's index up to a publication that was made, or clear away one that was not."""
    journal = git.root / _JOURNAL
    if not journal.exists():
        return
    begun = json.loads(journal.read_bytes())
    folder = folder_of(begun["tag"])
    made = begun["tag"] in published_tags(git)
    if made and git_tag(git, begun["tag"]) not in git.tags():
        # The user has since committed what was staged.
        manifest = git.read("HEAD", folder / MANIFEST) or b""
        _tag(git, parse(manifest, begun["tag"]), git.text("rev-parse", "HEAD"))
    if not made and (git.root / folder).exists():
        # The staff data goes before the .gitignore that hides it.
        shutil.rmtree(git.root / folder / FILES, ignore_errors=True)
        shutil.rmtree(git.root / folder)
    git.run("reset", "--quiet", "--", str(folder), *(begun["shared"] if made else ()))
    journal.unlink()


def recover(root: Path) -> None:
    """Finish or undo a publication that was cut short, unless another command is at work."""
    if (root / _JOURNAL).exists():
        with suppress(UsageError), locked(root):
            finish_or_undo(open_git(root))


def _workspace_files(git: Git, files: Mapping[str, bytes]) -> dict[str, bytes]:
    committed = (git.ask("ls-tree", "--name-only", "HEAD", *_FIRST_TIME) or "").splitlines()
    wanted = (*_PIPELINE, *(path for path in _FIRST_TIME if path not in committed))
    present = [path for path in wanted if (git.root / path).is_file()]
    ignored = (git.ask("check-ignore", *present) or "").splitlines()
    return {
        path: files[path] if path == str(paths.PARAMS) else (git.root / path).read_bytes()
        for path in present
        if path not in ignored
    }


def _stage(git: Git, files: Mapping[str, bytes]) -> None:
    entries = (
        f"100644 {git.text('hash-object', '-w', '--stdin', f'--path={path}', given=content)}"
        f"\t{git.prefix}{path}\0"
        for path, content in files.items()
    )
    git.run("update-index", "-z", "--index-info", given=os.fsencode("".join(entries)))


def _commit_and_tag(git: Git, publication: Publication, files: Mapping[str, bytes]) -> None:
    parent = git.resolve("HEAD")
    commit = _commit(git, parent, publication, files)
    _tag(git, publication, commit, f"update HEAD {commit} {parent or '0' * len(commit)}")


def _tag(git: Git, publication: Publication, commit: str, *along: str) -> None:
    name, address = git.identity()
    tag = git_tag(git, publication.tag)
    text = (
        f"object {commit}\ntype commit\ntag {tag}\n"
        f"tagger {name} <{address}> {int(publication.published_at.timestamp())} +0000\n\n"
        f"Plan {publication.title}\n\n{HASH_TRAILER}{sha256(publication.to_bytes())}\n"
    )
    made = git.text("mktag", given=text.encode())
    moves = ("start", f"create refs/tags/{tag} {made}", *along, "commit\n")
    git.run("update-ref", "-m", "minga publish", "--stdin", given="\n".join(moves).encode())


def _commit(
    git: Git, parent: str | None, publication: Publication, files: Mapping[str, bytes]
) -> str:
    """Commit the files through a temporary index, which leaves out what the user has staged."""
    name, address = git.identity()
    person = {"NAME": name, "EMAIL": address}
    who = {f"GIT_{role}_{key}": person[key] for role in ("AUTHOR", "COMMITTER") for key in person}
    with TemporaryDirectory(prefix="minga-") as scratch:
        apart = replace(git, environment=who | {"GIT_INDEX_FILE": str(Path(scratch) / "index")})
        apart.run("read-tree", parent or "--empty")
        _stage(apart, files)
        tree = apart.text("write-tree")
    subject = f"Publish the plan {publication.title}\n".encode()
    parents = ("-p", parent) if parent else ()
    return apart.text("commit-tree", "--no-gpg-sign", *parents, tree, given=subject)
