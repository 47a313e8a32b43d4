"""A file or a sheet as rows of text: what every container becomes before it is understood."""

from dataclasses import dataclass
from pathlib import Path

from minga.errors import InputError, Problem
from minga.ingest.language import BUILT_IN, Language
from minga.ingest.limits import MAX_FILE_MB


@dataclass(frozen=True)
class Grid:
    source: str
    """The file, and the sheet if it has several, as messages name them."""
    rows: list[list[str]]
    """Item i is the row that a spreadsheet numbers i + 1."""
    language: Language = BUILT_IN
    spans: tuple[tuple[int, range], ...] = ()
    """Cells merged sideways: the row's number, and the places that its first cell covers."""


def refusal(path: Path, message: str, row: int | None = None) -> InputError:
    return InputError([Problem(path.name, message, () if row is None else (row,))])


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_MB * 1_000_000:
            raise refusal(path, f"is larger than {MAX_FILE_MB} MB. Keep only the table in it.")
        return path.read_bytes()
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}.") from error
