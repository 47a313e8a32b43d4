"""Gets a published plan's files back, with every hash checked."""

import shlex
from pathlib import Path, PurePosixPath

from minga.errors import VerificationError
from minga.tasks.archive.catalogue import MissingDataError, find_publication
from minga.tasks.archive.copies import keep_spares
from minga.tasks.archive.files import write_files
from minga.tasks.archive.manifest import Publication, hash_part, is_within
from minga.tasks.archive.names import FILES, IGNORE_FILE, POINTER
from minga.tasks.archive.store import open_store
from minga.tasks.git import open_git
from minga.translation import message


def restore(root: Path, name: str, into: Path) -> Publication:
    """Lay the plan's files out in a folder, at their workspace paths.

    Raises UsageError for an unknown name or missing data, and VerificationError if the plan was
    altered. Nothing is written to the folder in those cases.
    """
    publication = find_publication(root, name)
    write_files(into, load_files(root, publication))
    return publication


def load_files(root: Path, publication: Publication) -> dict[str, bytes]:
    """Return a publication's files by their workspace paths, with every hash checked."""
    try:
        with open_store(root) as store:
            files = store.load(publication.dvc)
            keep_spares(open_git(root), store, [publication])
        _check(files, publication.hashes)
    except MissingDataError as error:
        raise type(error)(
            message(
                "The data of {publication} is missing: {error}.",
                publication=publication.name,
                error=error,
            )
            + "\n"
            + _remedy(root, publication)
        ) from error
    except VerificationError as error:
        raise VerificationError(
            message(
                "{publication} was altered: {error}.", publication=publication.name, error=error
            )
        ) from error
    return {path: files[path] for path in files if path != IGNORE_FILE}


def _check(files: dict[str, bytes], hashes: dict[str, str]) -> None:
    for path in files:
        place = PurePosixPath(path)
        inside = not place.is_absolute() and ".." not in place.parts
        if not (inside and any(is_within(path, part) for part in hashes)):
            raise VerificationError(message("{path} is not in the manifest", path=path))
    for part, expected in hashes.items():
        if hash_part(files, part) != expected:
            raise VerificationError(
                message("{part} does not match its hash in the manifest", part=part)
            )


def _remedy(root: Path, publication: Publication) -> str:
    target = shlex.quote(str(publication.folder / POINTER))
    remedy = message(
        "Run `dvc push` where it was published. Here, set that remote with `dvc remote add "
        "--default NAME URL` if it is not set, and run `dvc pull {target}`.",
        target=target,
    )
    if (root / publication.folder / FILES).is_dir():
        remedy += "\n" + message(
            "Or store the copy in this workspace again: `dvc commit --force {target}`.",
            target=target,
        )
    return remedy
