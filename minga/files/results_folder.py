"""A folder of results, with a list of hashes by which Minga recognises the files that it wrote."""

import hashlib
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from minga.errors import UsageError
from minga.files.atomic import advising_to_close, write_atomically
from minga.translation import message


class _Ledger(BaseModel):
    format: Literal[1]
    files: list[tuple[str, str]]
    """Each file's path and hash. While files are being replaced, a path has two."""


@dataclass(frozen=True)
class ResultsFolder:
    """A folder in which each run replaces the last one's files, and touches no others."""

    path: Path
    ledger: str
    """The name of the file that lists the last run's."""

    def require_vacant(self, places: Iterable[Path]) -> None:
        """Raise UsageError if any of these is someone's file or link, or one of ours edited."""
        ours = self._ours()
        taken = (place for place in places if place.is_symlink() or place.is_file())
        names = dict.fromkeys(place.relative_to(self.path).as_posix() for place in taken)
        self._refuse([name for name in names if name not in ours])

    def require_no_folder(self, name: str) -> None:
        """Raise UsageError if a folder stands where a file will go."""
        self._refuse([name] if (self.path / name).is_dir() else [])

    def require_closed(self) -> None:
        """Raise FileInUseError if a file of the last run is open, and so could not be replaced."""
        for name in self._ours():
            with advising_to_close(self.path / name):
                (self.path / name).replace(self.path / name)  # Windows refuses even this.

    def replace(self, files: Mapping[str, bytes]) -> None:
        """Write these in place of the last run's.

        The last of the files is removed first and written last, so it marks a complete set.
        Raises UsageError, and changes nothing, if someone's file is in the way.
        """
        places = (part for path in map(Path, files) for part in (*path.parents[:-1], path))
        self.require_vacant(self.path / place for place in places)
        for name in files:
            self.require_no_folder(name)
        self.require_closed()
        self.path.mkdir(parents=True, exist_ok=True)
        old, new = self._ours(), {name: _hash(data) for name, data in files.items()}
        self._record([*old.items(), *new.items()])
        last = next(reversed(new), None)
        for name in sorted(old, key=lambda name: name != last):
            (self.path / name).unlink()
            with suppress(OSError):  # A folder that still holds something stays.
                for parent in Path(name).parents[:-1]:
                    (self.path / parent).rmdir()
        for name, data in files.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path / name, data)
        self._record(new.items())

    def _refuse(self, theirs: list[str]) -> None:
        if theirs:
            raise UsageError(
                message(
                    "{out} holds files that Minga did not write, or that were changed since: "
                    "{theirs}. Move them, or name another --out.",
                    out=self.path,
                    theirs=", ".join(theirs),
                )
            )

    def _ours(self) -> dict[str, str]:
        """List the files in the folder that are as Minga wrote them, with their hashes."""
        if not (file := self.path / self.ledger).exists():
            return {}
        try:
            ledger = _Ledger.model_validate_json(file.read_bytes())
        except ValidationError as error:
            advice = message("is damaged, or from a newer Minga. Name another --out.")
            raise UsageError(f"{file} " + advice) from error
        folder = self.path.resolve()
        return {
            name: digest
            for name, digest in ledger.files
            if _is_plain_file(folder, name) and _hash((folder / name).read_bytes()) == digest
        }

    def _record(self, files: Collection[tuple[str, str]]) -> None:
        ledger = _Ledger(format=1, files=sorted(files))
        write_atomically(self.path / self.ledger, ledger.model_dump_json())


def _is_plain_file(folder: Path, name: str) -> bool:
    path = folder / name
    return path.is_file() and path.resolve() == path and path.is_relative_to(folder)


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
