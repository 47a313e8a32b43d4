"""Which of a user's files Minga reads, and how large they may be."""

from pathlib import Path

from minga.errors import InputError, Problem
from minga.translation import message, system_message

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
"""The suffixes of the workbooks that Minga reads."""
MAX_FILE_MB = 50
MAX_CELLS = 5_000_000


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


def too_many_cells(what: str) -> str:
    """Say that something is past the limit on cells, and what to do."""
    return message(
        "{what} spans more than {max_cells:,} cells. Copy the table alone to a new sheet.",
        what=what,
        max_cells=MAX_CELLS,
    )
