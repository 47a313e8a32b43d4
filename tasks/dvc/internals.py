"""All that Minga asks of DVC beyond its commands and its documented files.

pyproject.toml caps DVC at the minor version that this module was tested with. The commands cannot
do these things:

- record a stage that ran in this process, so that a crash leaves dvc.lock whole;
- work in a workspace that is not the current folder, and hold DVC's lock for a whole run;
- keep a YAML file that they have parsed;
- tell an altered object from a missing one. DVC trusts a read-only object without hashing it, and
  deletes any other that is corrupt.
"""

import hashlib
import json
import logging
import os
import uuid
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache, cached_property
from pathlib import Path, PurePosixPath
from typing import Any

import psutil
from ruamel.yaml.error import YAMLError

from minga.errors import UsageError
from minga.files import parse_yaml, replacing
from minga.tasks.dvc.lock_text import with_record
from minga.tasks.dvc.yaml_dates import quote_dates
from minga.tasks.workspace import paths
from minga.translation import message

_CLOCK_SLACK_SECONDS = 2
_FOLDER = ".dir"
"""Ends the hash of an object that lists a folder's files."""


class DvcBusyError(UsageError, TimeoutError):
    """A DVC command holds the workspace. Trying again later may help."""


class TrackedStage:
    """A stage of dvc.yaml, or a .dvc file, with the hashes that DVC last recorded for it."""

    def __init__(self, root: Path, stage: Any) -> None:
        self._root = root
        self._stage = stage

    def is_stale(self) -> bool:
        """Whether anything that it reads or writes differs from the record."""
        return bool(self._stage.status())

    def has_changed_inputs(self) -> bool:
        """Whether anything that it reads differs from the record."""
        return bool(self._stage.changed_deps())

    def has_changed_outputs(self) -> bool:
        """Whether anything that it writes differs from the record."""
        return bool(self._stage.changed_outs())

    def present_hashes(self) -> dict[str, str]:
        """Hash those of its outputs that exist, by their paths."""
        return {out.def_path: out.get_hash().value for out in self._stage.outs if out.exists}

    def record(self) -> None:
        """Put copies of its outputs in the cache, and their hashes in dvc.lock or its .dvc file."""
        from dvc.dvcfile import Lockfile, SingleStageFile

        stage = self._stage
        stage.save(run_cache=False)  # The run cache works only from inside the workspace.
        stage.commit(relink=False)
        file = Path(stage.path) if stage.is_data_source else self._root / paths.PIPELINE_LOCK
        with replacing(file, self._root / paths.WORK / f"{file.name}.partial") as partial:
            writer = SingleStageFile if stage.is_data_source else Lockfile

            def added_to(content: bytes) -> bytes:
                partial.write_bytes(content)
                writer(stage.repo, str(partial), verify=False).dump(stage)
                return partial.read_bytes()

            before = file.read_bytes() if file.exists() else b""
            quick = before and writer is Lockfile and with_record(before, added_to(b""))
            partial.write_bytes(quick or added_to(before))


class Objects:
    """DVC's cache or remote: contents under their hashes, and a folder that DVC leaves alone.

    Each kind of remote raises errors of its own.
    """

    def __init__(self, store: Any, top: str) -> None:
        self._store = store
        self._top = top

    def path(self, md5: str) -> str:
        """Return where an object is kept."""
        return str(self._store.oid_to_path(md5))

    def path_aside(self, *parts: str) -> str:
        """Return a place beside the objects, which `dvc gc` does not look at."""
        return str(self._store.fs.join(self._top, *parts))

    def exists(self, path: str | None = None) -> bool:
        """Whether a file is there, or with no path, the cache's or the remote's own folder."""
        return bool(self._store.fs.exists(path or self._top))

    def read(self, path: str) -> bytes:
        """Return a file's content. Raises FileNotFoundError."""
        return bytes(self._store.fs.cat_file(path))

    def upload(self, file: str, path: str) -> None:
        """Copy a file of this machine to a path."""
        self._store.fs.makedirs(self._store.fs.parent(path), exist_ok=True)
        self._store.fs.put_file(file, path)

    def write(self, path: str, content: bytes) -> None:
        """Write a file of the cache, whole and read-only. It needs no lock."""
        file = Path(path)
        if file.is_file() and file.read_bytes() == content:
            return
        self._store.makedirs(str(file.parent))
        unique = file.with_name(f".{uuid.uuid4().hex}.tmp")
        with replacing(file, unique) as partial, partial.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        self._store.protect(path)


class Repository:
    """A workspace's DVC repository. `open_repo` makes one."""

    def __init__(self, root: Path, repo: Any) -> None:
        self.root = root
        self._repo = repo

    @property
    def remote_name(self) -> str | None:
        """The name of the default remote, if one is set."""
        name: str | None = self._repo.config["core"].get("remote")
        return name

    @cached_property
    def cache(self) -> Objects:
        """The objects on this machine."""
        return Objects(self._repo.cache.local, self._repo.cache.local_cache_dir)

    @cached_property
    def remote(self) -> Objects:
        """The objects on the default remote."""
        return Objects(self._repo.cloud.get_remote_odb(), self._repo.cloud.get_remote().path)

    def stages(self) -> dict[str, TrackedStage]:
        """Load the stages of dvc.yaml, by name."""
        found = self._repo.stage.load_file(str(self.root / paths.PIPELINE))
        return {stage.name: TrackedStage(self.root, stage) for stage in found}

    def inputs(self) -> TrackedStage:
        """Load the .dvc file that tracks the tables and the baseline."""
        (stage,) = self._repo.stage.load_file(str(self.root / paths.INPUTS))
        return TrackedStage(self.root, stage)

    def push(self, files: Iterable[PurePosixPath], stages: Collection[str]) -> None:
        """Send the remote the outputs of these stages, and of those .dvc files that exist."""
        from dvc.exceptions import UploadError

        load, pipeline = self._repo.stage.load_file, self.root / paths.PIPELINE
        chosen = [stage for stage in load(str(pipeline)) if stage.name in stages]
        for file in files:
            if (self.root / file).exists():
                chosen += load(str(self.root / file))
        objects: set[Any] = set()
        for stage in chosen:
            objects.update(*stage.get_used_objs(force=True, push=True).values())
        if failed := self._repo.cloud.push(objects).failed:
            raise UploadError(len(failed))

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep DVC's commands out, and forget the paths that a dead one left marked as busy."""
        from dvc.repo import lock_repo

        with lock_repo(self._repo):
            _clear_stale_claims(Path(self._repo.tmp_dir) / "rwlock")
            yield


@contextmanager
def open_repo(root: Path) -> Iterator[Repository]:
    """Open the repository, without its lock. DVC's errors within the block become UsageError."""
    from dvc.exceptions import DvcException
    from dvc.lock import LockError
    from dvc.repo import Repo

    logging.getLogger("dvc").setLevel(logging.ERROR)  # Importing DVC sets it to log every write.
    logging.getLogger("dvc_data").setLevel(logging.CRITICAL)  # It logs each file that fails to go.
    _remember_parsed_yaml()
    quote_dates(root)
    try:
        with Repo(str(root)) as repo:
            yield Repository(root, repo)
    except LockError as error:
        advice = message("A DVC command is running in this workspace. Try again when it ends.")
        raise DvcBusyError(advice) from error
    except DvcException as error:
        advice = message("DVC cannot work in this workspace: {error}", error=error)
        if str(paths.PIPELINE_LOCK) in str(error):
            advice += "\n" + message(
                "Delete {pipeline_lock}: the next run writes it again.",
                pipeline_lock=paths.PIPELINE_LOCK,
            )
        raise UsageError(advice) from error


@cache
def _remember_parsed_yaml() -> None:
    """Have DVC parse each text once. It would parse the settings twice for every stage."""
    from dvc.utils import strictyaml
    from dvc.utils.serialize import _yaml

    parse = _yaml.parse_yaml

    def parse_once(text: str, path: str, typ: str = "safe") -> Any:
        if typ == "safe":
            with suppress(YAMLError):  # DVC's own parser words the error.
                return parse_yaml(text) or {}
        return parse(text, path, typ)

    _yaml.parse_yaml = strictyaml.parse_yaml = parse_once


def hash_of(content: bytes) -> str:
    """Return the hash under which DVC keeps a file."""
    return hashlib.md5(content, usedforsecurity=False).hexdigest()


def has_hash(content: bytes, md5: str) -> bool:
    """Whether this is the content of the object with this hash, a file's or a folder's."""
    return hash_of(content) == md5.removesuffix(_FOLDER)


def encode_listing(hashes: Mapping[str, str]) -> tuple[str, bytes]:
    """Return the hash and the content of a folder's object, given its files' hashes by path."""
    entries = [{"md5": hashes[path], "relpath": path} for path in sorted(hashes)]
    content = json.dumps(entries).encode()
    return hash_of(content) + _FOLDER, content


def decode_listing(content: bytes) -> dict[str, str]:
    """Read a folder's object: its files' hashes, by path."""
    return {entry["relpath"]: entry["md5"] for entry in json.loads(content)}


def is_listing(md5: str) -> bool:
    """Whether a hash is a folder's."""
    return md5.endswith(_FOLDER)


def _clear_stale_claims(claims: Path) -> None:
    try:
        stored, written = json.loads(claims.read_bytes()), claims.stat().st_mtime
    except FileNotFoundError:
        return
    except ValueError:
        claims.unlink()
        return
    readers = (reader for group in stored.get("read", {}).values() for reader in group)
    holders = [*readers, *stored.get("write", {}).values()]
    if holders and not any(_lives_since(holder["pid"], written) for holder in holders):
        claims.unlink()


def _lives_since(pid: int, moment: float) -> bool:
    """Whether a process has run since a moment. DVC checks only the id, which may be reused."""
    try:
        process = psutil.Process(pid)
        older = process.create_time() <= moment + _CLOCK_SLACK_SECONDS
        return bool(older and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error as error:
        return not isinstance(error, psutil.NoSuchProcess)
