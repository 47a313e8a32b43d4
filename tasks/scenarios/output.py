"""The folder of the scenarios' results, and the lock on a folder of results."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from minga.errors import UsageError
from minga.files import ResultsFolder, lower_ascii, slug
from minga.tasks.scenarios.planning import Files
from minga.tasks.workspace import is_junk, paths
from minga.translation import message, system_message

DEFAULT = PurePosixPath("data/scenarios")
CAUSES = "causes"
COMPARISON = "comparison.csv"
_LEDGER = ".minga-scenarios.json"
_PIPELINE_FOLDERS = (paths.RAW, paths.PLAN, paths.REPORT, paths.STAGES, paths.WORK)


def folder_names(names: Iterable[str]) -> dict[str, str]:
    """Name each scenario's folder by its position and its name.

    The number tells alike names apart, and keeps clear of those that Windows reserves.
    """
    return {
        name: f"{position:02}-{slug(lower_ascii(name))[:40]}".rstrip("-")
        for position, name in enumerate(names, 1)
    }


@contextmanager
def lock_output(
    out: Path, workspaces: Iterable[Path], command: str = "scenarios"
) -> Iterator[None]:
    """Make the folder if need be, and keep other runs of a command out of it."""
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
        held = FileLock(out / f".minga-{command}.lock").acquire(timeout=0)
    except Timeout:
        raise UsageError(
            message("Another `minga {command}` is writing to {out}.", command=command, out=out)
        ) from None
    except OSError as error:
        raise UsageError(
            message("{out} cannot hold the results: {cause}.", out=out, cause=system_message(error))
        ) from error
    with held:
        yield


def require_no_other_files(out: Path, folders: Iterable[str]) -> None:
    """Raises UsageError if someone's file is where results will go."""
    parts = [out / folder / part for folder in folders for part in ("plan", "report")]
    inside = [path for part in parts for path in (part.parent, part, *sorted(part.rglob("*")))]
    inside += [out / CAUSES, *sorted((out / CAUSES).rglob("*")), out / COMPARISON]
    results = ResultsFolder(out, _LEDGER)
    results.require_vacant(path for path in inside if not is_junk(path))
    results.require_no_folder(COMPARISON)


def require_closed(out: Path) -> None:
    """Raises FileInUseError if a file of the last run is open, and so could not be replaced."""
    ResultsFolder(out, _LEDGER).require_closed()


def write_results(out: Path, results: dict[str, Files], comparison: bytes) -> None:
    """Replace the last run's files. The comparison leaves first and arrives last."""
    require_no_other_files(out, results)
    files = {f"{f}/{name}": data for f, made in results.items() for name, data in made.items()}
    ResultsFolder(out, _LEDGER).replace(files | {COMPARISON: comparison})
