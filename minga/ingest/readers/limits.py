"""The most that Minga reads. A large campus has 1,300 doctors and 800 boxes."""

MAX_FILE_MB = 50
MAX_UNPACKED_MB = 100
MAX_CELLS = 5_000_000
MAX_DOCTORS = 10_000
MAX_BOXES = 5_000


def too_many_cells(what: str) -> str:
    """Say that something is past the limit on cells, and what to do."""
    return f"{what} spans more than {MAX_CELLS:,} cells. Copy the table alone to a new sheet."
