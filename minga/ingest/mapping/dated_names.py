"""The part of a file's name that stays the same from one month's export to the next."""

import re

_MONTH = (
    "enero|febrero|marzo|abril|mayo|junio|julio|agosto|sep?tiembre|octubre|noviembre|diciembre|"
    "january|february|march|april|june|july|august|september|october|november|december|"
    "janeiro|fevereiro|março|maio|junho|julho|setembro|outubro|novembro|dezembro|"
    "ene|jan|feb|mar|abr|apr|may|jun|jul|ago|aug|sept?|oct|nov|dic|dec"
)
_DATE = (
    rf"(?<![^\W\d_])(?:{_MONTH})(?![^\W\d_])(?:[-_ .]?\d+)?|"
    r"(?<!\d)(?:\d\d[-_.]){0,2}(?:19|20)\d\d(?:[-_.T]?\d\d){0,5}(?!\d)|\(\d+\)"
)
_DATES = re.compile(rf"(?:{_DATE})(?:[-_ .]*(?:{_DATE}))*", re.IGNORECASE)


def undated(name: str) -> str:
    """Write `*` for each date in a name, and for the `(2)` of a repeated download."""
    return _DATES.sub("*", name)
