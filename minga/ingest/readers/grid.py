"""A file or a sheet as rows of text: what every container becomes before it is understood."""

from dataclasses import dataclass, field
from pathlib import Path

from minga.errors import InputError, Problem
from minga.ingest.readers.limits import MAX_FILE_MB
from minga.ingest.readers.marks import Marks
from minga.translation import message, system_message

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula whose result was never saved."""


@dataclass(frozen=True)
class Grid:
    """The cells of one file or sheet, as text."""

    source: str
    """The file, and the sheet if it has several, as messages name them."""
    rows: list[list[str]]
    """Item i is the row that a spreadsheet numbers i + 1."""
    spans: tuple[tuple[int, range], ...] = ()
    """Cells merged sideways: the row's number, and the places that its first cell covers."""
    marks: Marks = field(default_factory=Marks)


def file_error(path: Path, message: str, row: int | None = None) -> InputError:
    """Make the error that refuses a whole file."""
    return InputError([Problem(path.name, message, () if row is None else (row,))])


def read_bytes(path: Path) -> bytes:
    """Read a file. Raises InputError if it is too large or cannot be read."""
    try:
        if path.stat().st_size > MAX_FILE_MB * 1_000_000:
            raise file_error(
                path,
                message(
                    "is larger than {max_file_mb} MB. Keep only the table in it.",
                    max_file_mb=MAX_FILE_MB,
                ),
            )
        return path.read_bytes()
    except OSError as error:
        raise file_error(
            path, message("cannot be read: {cause}.", cause=system_message(error))
        ) from error
