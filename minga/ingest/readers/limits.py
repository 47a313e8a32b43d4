"""The most that Minga reads. A large campus has 1,300 doctors and 800 boxes."""

from minga.translation import message

MAX_FILE_MB = 50
MAX_UNPACKED_MB = 100
MAX_CELLS = 5_000_000
MAX_DOCTORS = 10_000
MAX_BOXES = 5_000


def too_many_cells(what: str) -> str:
    """Say that something is past the limit on cells, and what to do."""
    return message(
        "{what} spans more than {max_cells:,} cells. Copy the table alone to a new sheet.",
        what=what,
        max_cells=MAX_CELLS,
    )
