"""The folder of results. A ledger of hashes tells Minga's files there from everyone else's."""

import hashlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import Literal

from filelock import FileLock, Timeout
from pydantic import BaseModel, ValidationError

from minga.errors import UsageError
from minga.files import advising_to_close, lower_ascii, slug, write_atomically
from minga.tasks.scenarios.planning import Files
from minga.tasks.workspace import is_junk, paths
from minga.translation import message, system_message

DEFAULT = PurePosixPath("data/scenarios")
CAUSES = "causes"
COMPARISON = "comparison.csv"
_LEDGER = ".minga-scenarios.json"
_LOCK = ".minga-scenarios.lock"
_PIPELINE_FOLDERS = (paths.RAW, paths.PLAN, paths.REPORT, paths.STAGES, paths.WORK)


class _Ledger(BaseModel):
    format: Literal[1]
    files: list[tuple[str, str]]
    """Each file's path and hash. While files are being replaced, a path has two."""


def folder_names(names: Iterable[str]) -> dict[str, str]:
    """Name each scenario's folder by its position and its name.

    The number tells alike names apart, and keeps clear of those that Windows reserves.
    """
    return {
        name: f"{position:02}-{slug(lower_ascii(name))[:40]}".rstrip("-")
        for position, name in enumerate(names, 1)
    }


@contextmanager
def lock_output(out: Path, workspaces: Iterable[Path]) -> Iterator[None]:
    """Make the folder if need be, and keep other runs out of it."""
    for root in workspaces:
        for folder in _PIPELINE_FOLDERS:
            if out.resolve().is_relative_to((root / folder).resolve()):
                raise UsageError(
                    message(
                        "{folder} belongs to the workspace's plan. Name another --out.",
                        folder=folder,
                    )
                )
    try:
        out.mkdir(parents=True, exist_ok=True)
        held = FileLock(out / _LOCK).acquire(timeout=0)
    except Timeout:
        raise UsageError(
            message("Another `minga scenarios` is writing to {out}.", out=out)
        ) from None
    except OSError as error:
        raise UsageError(
            message("{out} cannot hold the results: {cause}.", out=out, cause=system_message(error))
        ) from error
    with held:
        yield


def require_no_other_files(out: Path, folders: Iterable[str]) -> None:
    """Raises UsageError if someone's file is where results will go."""
    ours = _ours(out)
    parts = [out / folder / part for folder in folders for part in ("plan", "report")]
    inside = [path for part in parts for path in (part.parent, part, *sorted(part.rglob("*")))]
    inside += [out / CAUSES, *sorted((out / CAUSES).rglob("*"))]
    taken = [path for path in inside if path.is_symlink() or path.is_file()]
    if (out / COMPARISON).exists() or (out / COMPARISON).is_symlink():
        taken.append(out / COMPARISON)
    names = (path.relative_to(out).as_posix() for path in taken if not is_junk(path))
    if theirs := [name for name in dict.fromkeys(names) if name not in ours]:
        raise UsageError(
            message(
                "{out} holds files that Minga did not write, or that were changed since: "
                "{theirs}. Move them, or name another --out.",
                out=out,
                theirs=", ".join(theirs),
            )
        )


def require_closed(out: Path) -> None:
    """Raises FileInUseError if a file of the last run is open, and so could not be replaced."""
    for name in _ours(out):
        with advising_to_close(out / name):
            (out / name).replace(out / name)  # It changes nothing, but Windows refuses it.


def write_results(out: Path, results: dict[str, Files], comparison: bytes) -> None:
    """Replace the last run's files. The comparison leaves first and arrives last."""
    require_no_other_files(out, results)
    require_closed(out)
    files = {f"{f}/{name}": data for f, made in results.items() for name, data in made.items()}
    files[COMPARISON] = comparison
    old, new = _ours(out), {name: _hash(data) for name, data in files.items()}
    _record(out, [*old.items(), *new.items()])
    for name in sorted(old, key=lambda name: name != COMPARISON):
        (out / name).unlink()
        with suppress(OSError):  # A folder that still holds something stays.
            for parent in Path(name).parents[:-1]:
                (out / parent).rmdir()
    for name, data in files.items():
        path = out / name
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    _record(out, new.items())


def _ours(out: Path) -> dict[str, str]:
    """The files in the folder that are as Minga wrote them, with their hashes."""
    if not (out / _LEDGER).exists():
        return {}
    try:
        ledger = _Ledger.model_validate_json((out / _LEDGER).read_bytes())
    except ValidationError as error:
        advice = message("is damaged, or from a newer Minga. Name another --out.")
        raise UsageError(f"{out / _LEDGER} {advice}") from error
    return {
        name: digest
        for name, digest in ledger.files
        if _is_plain_file(out.resolve(), name) and _hash((out / name).read_bytes()) == digest
    }


def _is_plain_file(out: Path, name: str) -> bool:
    path = out / name
    return path.is_file() and path.resolve() == path and path.is_relative_to(out)


def _record(out: Path, files: Collection[tuple[str, str]]) -> None:
    write_atomically(out / _LEDGER, _Ledger(format=1, files=sorted(files)).model_dump_json())


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
