"""Repairs UTF-8 text that some program once read in another encoding, as in `MuÃ±oz`."""

import re
from functools import lru_cache

from minga.files import tidy
from minga.ingest.readers.grid import Cell

_MAY_BE_DAMAGED = re.compile(r"[ÃÂÄÅâ√][^\x00-\x7f]")
# The second byte is lost, so the letter is unknown. Portuguese has ÃO, ÃE, ÃS and ÃI.
_BEYOND_REPAIR = re.compile(r"Ã[?AaCcRrTt]|[a-z]Ã|[a-z]\?\??[a-z]|[A-Z]{2}\?\??[A-Z]")


def tidy_rows(rows: list[list[str]]) -> tuple[Cell, ...]:
    """Repair and trim every cell in place, and list those that were repaired."""
    repaired = []
    for number, row in enumerate(rows, 1):
        for place, cell in enumerate(row):
            if cell:
                whole = _repair(cell) if _MAY_BE_DAMAGED.search(cell) else cell
                row[place] = tidy(whole)
                if whole != cell:
                    repaired.append((number, place))
    return tuple(repaired)


def has_lost_letter(text: str) -> bool:
    """Tell whether a wrong encoding seems to have taken a letter from a text."""
    return bool(_BEYOND_REPAIR.search(text))


@lru_cache(maxsize=4096)
def _repair(text: str) -> str:
    from ftfy import fix_encoding  # Here, since few files need it.

    return fix_encoding(text)
