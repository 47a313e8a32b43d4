"""Folders of files in DVC's cache and on its default remote, each plan with a spare copy.

`dvc gc` deletes whatever the commit that is checked out does not point to, so at an old tag it
deletes the later plans. It looks only at DVC's own folders. Beside those, in the cache and on the
remote, minga-spares/ holds a zip file of each plan's objects, from which they come back.
"""

import io
import zipfile
import zlib
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import Literal

from minga.errors import VerificationError
from minga.tasks.archive.catalogue import MissingDataError
from minga.tasks.archive.names import FILES
from minga.tasks.dvc import (
    Objects,
    Repository,
    decode_listing,
    encode_listing,
    has_hash,
    hash_of,
    open_repo,
)
from minga.tasks.workspace import paths
from minga.translation import message

Whereabouts = Literal["cache", "remote", "spare", "unreachable", "gone"]
"""The nearest place that has a plan's data. `unreachable`: not here, and the remote is silent."""


class RemoteUnavailableError(MissingDataError, ConnectionError):
    """The DVC remote could not be used. It may hold the data, so trying again may help."""


class Store:
    """Saves and loads folders of files through one DVC repository."""

    def __init__(self, repo: Repository) -> None:
        self._repo = repo
        self._cache = repo.cache
        self.remote = repo.remote_name

    def save(self, files: Mapping[str, bytes]) -> str:
        """Put the files in the cache as one folder, and return its hash."""
        hashes = {path: hash_of(content) for path, content in files.items()}
        for path, md5 in hashes.items():
            self._put(md5, files[path])
        folder, listing = encode_listing(hashes)
        self._put(folder, listing)
        return folder

    def load(self, folder: str, plan: str | None = None) -> dict[str, bytes]:
        """Return the files of the folder with this hash.

        What the cache lacks comes from the remote, or else from a spare copy: its own, or
        that of the folder `plan`. An altered file outranks a missing one.
        """
        try:
            return self._load(folder, fetch=True)
        except MissingDataError as error:
            reachable = not isinstance(error, RemoteUnavailableError)
            if not self._unpack_spare(plan or folder, reachable):
                raise
        return self._load(folder, fetch=True)

    def keep_spare(self, folder: str, others: Iterable[str] = ()) -> None:
        """Zip a plan's folder, if the cache has it whole, with any of the others that it has."""
        try:
            objects = self._objects_of(folder)
        except (MissingDataError, VerificationError):
            return
        for other in others:
            with suppress(MissingDataError, VerificationError):
                objects |= self._objects_of(other)
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as spare:
            for md5 in sorted(objects):
                spare.writestr(zipfile.ZipInfo(md5), objects[md5], zipfile.ZIP_DEFLATED)
        self._cache.write(_spare(self._cache, folder), packed.getvalue())

    def has_spare(self, folder: str) -> bool:
        """Whether this machine has a spare copy of a plan's folder."""
        return self._cache.exists(_spare(self._cache, folder))

    def send_spares(self, folders: Iterable[str]) -> None:
        """Copy to the remote the spare copies that it lacks. Raises RemoteUnavailableError."""
        with self._reaching_remote() as remote:
            for folder in folders:
                if self.has_spare(folder) and not remote.exists(_spare(remote, folder)):
                    remote.upload(_spare(self._cache, folder), _spare(remote, folder))

    def push(self, pointer: PurePosixPath, stages: Collection[str]) -> None:
        """Send a plan's files, the inputs and stages' outputs. Raises RemoteUnavailableError."""
        with self._reaching_remote():
            self._repo.push([pointer, paths.INPUTS], stages)

    def whereabouts(self, folder: str, ask_remote: bool = True) -> Whereabouts:
        """Say where a plan's files are, without checking their content."""
        if self._is_cached(folder):
            return "cache"
        lost: Whereabouts = "unreachable" if self.remote else "gone"
        if self.remote and ask_remote:
            with suppress(RemoteUnavailableError), self._reaching_remote() as remote:
                if remote.exists(remote.path(folder)):  # DVC sends the list after the files.
                    return "remote"
                if remote.exists(_spare(remote, folder)):
                    return "spare"
                lost = "gone" if remote.exists() else lost
        return "spare" if self.has_spare(folder) else lost

    def _is_cached(self, folder: str) -> bool:
        cache = self._cache
        listing = _read(cache, cache.path(folder))
        if listing is None or not has_hash(listing, folder):
            return False
        return all(cache.exists(cache.path(md5)) for md5 in decode_listing(listing).values())

    def _load(self, folder: str, fetch: bool) -> dict[str, bytes]:
        files, missing = {}, None
        listing = self._get(folder, message("the list of its files"), fetch)
        for path, md5 in decode_listing(listing).items():
            try:
                files[path] = self._get(md5, path, fetch and missing is None)
            except MissingDataError as error:
                missing = missing or error
        if missing:
            raise missing
        return files

    def _objects_of(self, folder: str) -> dict[str, bytes]:
        contents = self._load(folder, fetch=False).values()
        return {folder: self._get(folder, "", False)} | {hash_of(one): one for one in contents}

    def _put(self, md5: str, content: bytes) -> None:
        self._cache.write(self._cache.path(md5), content)

    def _get(self, md5: str, what: str, fetch: bool) -> bytes:
        path = Path(self._cache.path(md5))
        if path.is_file():
            place = message("{what}, in DVC's cache at {path},", what=what, path=path)
            return _checked(path.read_bytes(), md5, place)
        if not (fetch and self.remote):
            raise MissingDataError(
                message("{what} is not in DVC's cache, and no default remote is set", what=what)
            )
        with self._reaching_remote() as remote:
            content = _read(remote, remote.path(md5))
            if content is None and not remote.exists():
                raise FileNotFoundError(message("its folder is not there"))
        if content is None:
            raise MissingDataError(
                message(
                    "{what} is neither in DVC's cache nor on the remote {remote}",
                    what=what,
                    remote=self.remote,
                )
            )
        place = message("{what}, on the remote {remote},", what=what, remote=self.remote)
        self._put(md5, _checked(content, md5, place))
        return content

    def _unpack_spare(self, folder: str, fetch: bool) -> bool:
        packed = _read(self._cache, _spare(self._cache, folder))
        if packed is None and fetch and self.remote:
            with self._reaching_remote() as remote:
                packed = _read(remote, _spare(remote, folder))
        if packed is None:
            return False
        try:
            with zipfile.ZipFile(io.BytesIO(packed)) as spare:
                objects = {md5: spare.read(md5) for md5 in spare.namelist()}
        except (zipfile.BadZipFile, zlib.error):
            return False
        for md5, content in objects.items():
            if has_hash(content, md5):
                self._put(md5, content)
        return True

    @contextmanager
    def _reaching_remote(self) -> Iterator[Objects]:
        try:
            yield self._repo.remote
        except Exception as error:  # Each kind of remote has errors of its own.
            raise RemoteUnavailableError(
                message(
                    "the remote {remote} cannot be used ({error})",
                    remote=self.remote,
                    error=error if str(error) else type(error).__name__,
                )
            ) from error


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


def _spare(objects: Objects, folder: str) -> str:
    return objects.path_aside("minga-spares", f"{folder}.zip")


def _read(objects: Objects, path: str) -> bytes | None:
    try:
        return objects.read(path)
    except FileNotFoundError:
        return None


def _checked(content: bytes, md5: str, what: str) -> bytes:
    if not has_hash(content, md5):
        raise VerificationError(message("{what} does not match its hash", what=what))
    return content
