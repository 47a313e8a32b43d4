"""A folder's files as objects in DVC's cache, and on its default remote.

Objects are read here and not checked out: DVC trusts a read-only object without hashing it, and
deletes any other that is corrupt, which would turn an altered file into a missing one.
"""

import hashlib
import json
import os
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from minga.errors import MingaError, VerificationError
from minga.files import replacing
from minga.tasks.archive.catalogue import MissingDataError
from minga.tasks.archive.names import FILES
from minga.tasks.dvc import open_repo
from minga.translation import message


class Store:
    """Saves, loads and pushes folders of files through one DVC repository."""

    def __init__(self, repo: Any) -> None:
        self._repo = repo
        self._cache = repo.cache.local

    @property
    def remote(self) -> str | None:
        """The name of the default remote, if one is set."""
        name: str | None = self._repo.config["core"].get("remote")
        return name

    def save(self, files: Mapping[str, bytes]) -> str:
        """Put the files in the cache as one folder, and return its hash."""
        listing = [{"md5": self._put(files[path]), "relpath": path} for path in sorted(files)]
        return self._put(json.dumps(listing).encode(), ".dir")

    def load(self, folder: str) -> dict[str, bytes]:
        """Return the files of the folder with this hash.

        What the cache lacks comes from the remote. An altered file outranks a missing one.
        """
        files, missing = {}, None
        for path, md5 in self._listing(folder).items():
            try:
                files[path] = self._get(md5, path, fetch=missing is None)
            except MissingDataError as error:
                missing = missing or error
        if missing:
            raise missing
        return files

    def push(self, folder: str, stages: list[Any]) -> None:
        """Send a folder, and the outputs of some of DVC's stages."""
        from dvc_data.hashfile.hash_info import HashInfo

        objects = {HashInfo("md5", md5) for md5 in (folder, *self._listing(folder).values())}
        try:
            for stage in stages:
                objects.update(*stage.get_used_objs().values())
            failed = self._repo.cloud.push(objects).failed
        except Exception as error:  # Each kind of remote has errors of its own.
            raise MingaError(str(error) or type(error).__name__) from error
        if failed:
            raise MingaError(message("{n} files could not be sent", n=len(failed)))

    def _listing(self, folder: str) -> dict[str, str]:
        entries = json.loads(self._get(folder, message("the list of its files")))
        return {entry["relpath"]: entry["md5"] for entry in entries}

    def _put(self, content: bytes, suffix: str = "") -> str:
        md5 = _md5(content) + suffix
        path = Path(self._cache.oid_to_path(md5))
        if path.is_file() and path.read_bytes() == content:
            return md5
        self._cache.makedirs(str(path.parent))
        unique = path.with_name(f".{uuid.uuid4().hex}.tmp")  # No lock is held.
        with replacing(path, unique) as partial, partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        self._cache.protect(str(path))
        return md5

    def _get(self, md5: str, what: str, fetch: bool = True) -> bytes:
        path = Path(self._cache.oid_to_path(md5))
        if path.is_file():
            return _checked(
                path.read_bytes(),
                md5,
                message("{what}, in DVC's cache at {path},", what=what, path=path),
            )
        if not (fetch and self.remote):
            raise MissingDataError(
                message("{what} is not in DVC's cache, and no default remote is set", what=what)
            )
        try:
            content: bytes = self._remote_store.fs.cat_file(self._remote_store.oid_to_path(md5))
        except Exception as error:  # Each kind of remote has errors of its own.
            raise MissingDataError(
                message(
                    "{what} is not in DVC's cache, and the remote {remote} did not give it "
                    "({error})",
                    what=what,
                    remote=self.remote,
                    error=error,
                )
            ) from error
        _checked(
            content, md5, message("{what}, on the remote {remote},", what=what, remote=self.remote)
        )
        self._put(content, Path(md5).suffix)
        return content

    @cached_property
    def _remote_store(self) -> Any:
        return self._repo.cloud.get_remote_odb()


@contextmanager
def open_store(root: Path) -> Iterator[Store]:
    """Open a workspace's store.

    It takes no lock: an object is written whole, under a name that follows from its bytes.
    """
    with open_repo(root) as repo:
        yield Store(repo)


def pointer_file(folder: str, files: Mapping[str, bytes]) -> bytes:
    """Return the .dvc file that `dvc add` would write."""
    size = sum(map(len, files.values()))
    fields = (f"md5: {folder}", f"size: {size}", f"nfiles: {len(files)}", "hash: md5")
    return ("outs:\n- " + "\n  ".join((*fields, f"path: {FILES}\n"))).encode()


def _md5(content: bytes) -> str:
    return hashlib.md5(content, usedforsecurity=False).hexdigest()


def _checked(content: bytes, md5: str, what: str) -> bytes:
    if _md5(content) != md5.removesuffix(".dir"):
        raise VerificationError(message("{what} does not match its hash", what=what))
    return content
