"""Compares names whatever their case, accents and spaces, and suggests the nearest one.

It is a package, so that a stage can use it without depending on the rest of ingest.
"""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from minga.files import tidy
from minga.translation import message


@lru_cache(maxsize=65536)
def fold(name: str) -> str:
    """Reduce a name to what is left without its case, accents and spaces."""
    return re.sub(r"[\u0300-\u036f\s]", "", unicodedata.normalize("NFKD", tidy(name)).casefold())


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Suggest the nearest known name, in a sentence after a space; empty if none is near."""
    # Excel drops the leading zeros of an id, so they do not count.
    by_key = {fold(other).lstrip("0"): other for other in sorted(known)}
    near = difflib.get_close_matches(fold(name)[:200].lstrip("0"), by_key, n=1, cutoff=0.7)
    return " " + message("Did you mean {near}?", near=by_key[near[0]]) if near else ""


def first_few(names: Sequence[str], most: int) -> str:
    """Join up to `most` names with commas, and end with an ellipsis if there are more."""
    return ", ".join(names[:most]) + ("…" if len(names) > most else "")


class Suggester:
    """Calls `did_you_mean` for the first few names only: for all, the time would be quadratic."""

    def __init__(self, known: Iterable[str], most: int = 25) -> None:
        self._known, self._left = list(known), most

    def __call__(self, name: str) -> str:
        self._left -= 1
        return did_you_mean(name, self._known) if self._left >= 0 else ""
