"""Rewrites times that are said in words, such as noon, in the forms that the parsers know."""

import re
import unicodedata
from functools import lru_cache

_TWELVE = r"(?<![\d:.])12(?:[:.](?P<minute>\d\d)(?::00)?)?"
_NOON = r"(?:noon|midday|mid-day|medio ?d[ií]a|meio[- ]?dia)"
_MIDNIGHT = r"(?:midnight|media ?noche|meia[- ]?noite)"
_REWRITINGS = [
    (re.compile(pattern), rewriting)
    for pattern, rewriting in (
        (rf"\b(a|de|desde|hasta) las? (?=\d|{_MIDNIGHT})", r"\1 "),
        (rf" (?:al|ao|hasta el|at[eé] (?:a?o|[aà]s?)) (?=\d|{_NOON}|{_MIDNIGHT})", " a "),
        (rf"\b(?:del?|do|desde el) (?={_NOON})", ""),
        (rf"{_TWELVE} ?(?:{_NOON}|del d[ií]a|m\.? ?d|m|nn?)\b\.?", r"12:\g<minute> pm"),
        (r"12: pm", "12:00 pm"),
        (rf"\b{_NOON}\b", "12:00 pm"),
        (rf"\b(?:12(?:[:.]00)? ?)?{_MIDNIGHT}\b|\b12(?:[:.]00)? (?:de la noche|da noite)", "24:00"),
        (r"(?<=[\dh]) (?:de la ma[nñ]ana|da manh[aã]|in the morning)\b", " am"),
        (
            r"(?<=[\dh]) (?:(?:de la|da) (?:tarde|noche|noite)|in the (?:afternoon|evening))\b",
            " pm",
        ),
        (r"(?<=\d)([ap])(?= ?[-‐‑–—−,;/]| to |$)", r"\1m"),
        (r"(?<=\d)a(?=\d)", " a "),
        (r"(\dh\d\d) ?m(?:in)?\b", r"\1"),
    )
]


@lru_cache(maxsize=8192)
def standard(text: str) -> str:
    """Write a text in lower case, with noon as `12:00 pm` and `3 de la tarde` as `3 pm`."""
    # 4ª is Wednesday, and must not become 4a, which is a time.
    text = "ª".join(unicodedata.normalize("NFKC", part) for part in text.split("ª")).lower()
    for pattern, rewriting in _REWRITINGS:
        text = pattern.sub(rewriting, text)
    return text
