"""The mapping's patterns: `*` stands for any text, and `{name}` for text that is kept."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from minga.ingest.names import fold

_WILDCARD = re.compile(r"(\*|\{\w+\})")
_NAME = re.compile(r"\{(\w+)\}")
_LONGEST = 300
"""Longer text matches only a pattern with one wildcard, which keeps matching quick."""
_TIME_START = r"(?=(?:de |desde |from )?\d)"
_GUARDS = {"hours": _TIME_START, "start": _TIME_START, "end": r"(?=\d)"}


def match(pattern: str, text: str) -> dict[str, str] | None:
    """Match a whole text, whatever its case, accents and spaces, and give the named parts."""
    wildcards = len(_WILDCARD.findall(pattern))
    if not wildcards or (pattern == text and not _NAME.fullmatch(text)):
        return {} if fold(pattern) == fold(text) else None
    if wildcards > 1 and len(text) > _LONGEST:
        return None
    text = unicodedata.normalize("NFC", text)
    # Times start with a digit where any match allows it: `Lunes a Viernes 8-12`.
    found = _regex(pattern, True).fullmatch(_plain(text))
    if not (found := found or _regex(pattern, False).fullmatch(_plain(text))):
        return None
    parts = enumerate(names_in(pattern), 1)
    return {name: text[slice(*found.span(group))].strip() for group, name in parts}


def first_match(patterns: Iterable[str], text: str) -> dict[str, str] | None:
    """Give the named parts of a text under the first of some patterns that matches it."""
    return next((found for p in patterns if (found := match(p, text)) is not None), None)


def names_in(pattern: str) -> list[str]:
    """List the names of the parts that a pattern keeps."""
    return _NAME.findall(pattern)


def fixed_text(pattern: str) -> str:
    """Give a pattern without its wildcards."""
    return _WILDCARD.sub("", pattern)


def fill(text: str, parts: Mapping[str, str]) -> str:
    """Put the parts of a match in the place of their names."""
    return _NAME.sub(lambda name: parts.get(name[1], name[0]), text)


@lru_cache(maxsize=1024)
def _regex(pattern: str, guarded: bool) -> re.Pattern[str]:
    pieces = []
    for piece in _WILDCARD.split(unicodedata.normalize("NFC", pattern)):
        if piece == "*":
            pieces.append(".*?")
        elif name := _NAME.fullmatch(piece):
            pieces.append(f"{_GUARDS.get(name[1], '') if guarded else ''}(.+?)")
        else:
            pieces.append(re.sub(r"(\\ )+", " ", re.escape(_plain(piece))))
    return re.compile("".join(pieces))


def _plain(text: str) -> str:
    """Drop case and accents, letter for letter, so that places in the text stay the same."""
    return text.lower() if text.isascii() else "".join(map(_plain_letter, text))


@lru_cache(maxsize=4096)
def _plain_letter(letter: str) -> str:
    if letter in "‐‑–—−":
        return "-"
    parts = unicodedata.normalize("NFD", letter)
    return (parts[0] if all(map(unicodedata.combining, parts[1:])) else letter).lower()[0]
