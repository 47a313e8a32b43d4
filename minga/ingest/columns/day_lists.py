"""Several days in one cell: `Lunes a Viernes`, `Tue, Thu`, `L M X J V`."""

import re
from collections.abc import Iterable, Iterator
from itertools import product

from minga.domain import DAYS
from minga.ingest.columns.cells import CellError
from minga.ingest.columns.words import Vocabulary, plain_words
from minga.translation import message

_LONGEST = 120
_THROUGH = {"a", "al", "to", "thru", "through", "hasta", "ate", "until", "till"}
_BETWEEN = {"y", "e", "and"}
_FILLERS = {"de", "del", "da", "desde", "from", "los", "las", "el", "as", "aos", "os", "on"}
_FILLERS |= {"every", "each", "cada", "todos", "todas", "toda", "todo", "feira", "feiras"}
_SPANS = Vocabulary(
    {
        "Mon to Fri": "weekdays, días hábiles, días laborables, laborables, entre semana, "
        "días de semana, dias úteis",
        "Sat to Sun": "weekend, weekends, fin de semana, fines de semana, fim de semana, "
        "fins de semana",
    }
)
_ALPHABETS: tuple[dict[str, tuple[int, ...]], ...] = (
    {"l": (0,), "m": (1, 2), "x": (2,), "j": (3,), "v": (4,), "s": (5,), "d": (6,)},
    {"m": (0,), "t": (1, 3), "w": (2,), "r": (3,), "f": (4,), "s": (5, 6)},
    {"s": (0, 4, 5), "t": (1,), "q": (2, 3), "d": (6,)},
)
"""The days that each initial may stand for, in Spanish, English and Portuguese."""
_INITIALS = {letter for alphabet in _ALPHABETS for letter in alphabet}
_DASH = re.compile(r"(?<=[^\W_]|\.) ?[-‐‑–—−] ?(?=[^\W_])(?!feira)", re.IGNORECASE)
_JOINED_INITIALS = re.compile(r"([A-Z][a-z]?){2,7}")
_ORDINAL = re.compile(r"\b([2-6])[º°]")


class DayReader:
    """Reads the cells of one column, or one row of headings, using each to interpret the others.

    An `X` anywhere makes `M` Tuesday, and `Lun-Mié-Vie` anywhere makes a dash no sign of a range.
    """

    def __init__(self, days: Vocabulary, texts: Iterable[str] = ()) -> None:
        self._days = days
        cells = [self._tokens(text) or [] for text in set(texts)]
        tokens = {token for cell in cells for token in cell}
        self._initials = tokens & _INITIALS
        self._short = {day for token in tokens if len(token) == 2 and (day := days.meaning(token))}
        self._dash_lists = any(_has_dash_list(cell) for cell in cells)

    def read(self, text: str) -> tuple[str, ...] | None:
        """List the days that a text names, or give None. Raises CellError if they are unclear."""
        if day := self._days.meaning(text):
            return (day,)
        if not (tokens := self._tokens(text)):
            return None
        readings = set(self._readings(tokens))
        if len(tokens) >= 5 and (run := tuple(range(len(tokens)))) in readings:
            readings = {run}
        if len(readings) != 1 or None in readings:
            raise CellError(
                message(
                    "it is unclear which days these are. Write them in full, as in Mon, Wed or "
                    "Mon to Wed, or add their spellings to aliases.days."
                )
            )
        return tuple(DAYS[day] for day in readings.pop() or ())

    def is_guess(self, text: str) -> bool:
        """Tell whether a dash was read as a range, where it might join just two days."""
        tokens = self._tokens(text) or []
        if "-" not in tokens or _has_dash_list(tokens):
            return False
        days = self.read(text) or ()
        return len(days) < 5 and len(days) > sum(t not in ("-", "to") for t in tokens)

    def _tokens(self, text: str) -> list[str] | None:
        """Split a text into days, initials, `to` and `-`. None if it holds anything else."""
        if len(text) > _LONGEST:
            return None
        text = _ORDINAL.sub(r"\1a", _SPANS.meaning(text) or text)
        if self._days.meaning(text):
            return [text.lower()]
        if _JOINED_INITIALS.fullmatch(text) and not self._days.meaning(text[:3]):
            text = " ".join(re.findall("[A-Z][a-z]?", text))
        tokens = []
        for place, part in enumerate(_DASH.split(text)):
            if place > 0:
                tokens.append("-")
            for word in plain_words(part):
                if self._days.meaning(word) or word in _INITIALS:
                    tokens.append(word)
                elif word in _THROUGH:
                    tokens.append("to")
                elif word not in _FILLERS | _BETWEEN:
                    return None
        words = plain_words(text)
        if words and words[-1] in _FILLERS - {"feira", "feiras"}:
            return None
        if {"desde", "from"}.intersection(words) and "to" not in tokens:
            return None
        shape = "".join("-" if token in ("-", "to") else "d" for token in tokens)
        return tokens if re.fullmatch("d(-?d){0,13}", shape) else None

    def _readings(self, tokens: list[str]) -> Iterator[tuple[int, ...] | None]:
        """Yield each way to read the tokens. Initials must come in the order of the week."""
        words = [token for token in tokens if token not in ("-", "to")]
        known = [self._days.meaning(word) for word in words]
        if all(known):
            yield self._expand(tokens, [DAYS.index(day or "") for day in known])
            return
        letters = {word for word, day in zip(words, known, strict=True) if not day}
        initials = letters | {letter for letter in self._initials if not self._days.meaning(letter)}
        if len(words) > len(DAYS):
            return
        for alphabet in _ALPHABETS:
            if not initials <= set(alphabet):
                continue
            taken = {alphabet[i][0] for i in initials if len(alphabet[i]) == 1}
            taken |= set(map(DAYS.index, self._short))
            options = [
                [DAYS.index(day)]
                if day
                else [d for d in alphabet[word] if d not in taken] or list(alphabet[word])
                for word, day in zip(words, known, strict=True)
            ]
            for days in product(*options):
                if list(days) == sorted(set(days)):
                    yield self._expand(tokens, list(days))

    def _expand(self, tokens: list[str], days: list[int]) -> tuple[int, ...] | None:
        """Fill in the ranges. None if a dash could as well be part of a list."""
        found: list[int] = []
        link, upcoming = "", iter(days)
        for token in tokens:
            if token in ("-", "to"):
                link = "" if token == "-" and _has_dash_list(tokens) else token
                continue
            day = next(upcoming)
            steps = (day - found[-1]) % len(DAYS) if link else 0
            if (link and not steps) or (link == "-" and self._dash_lists and steps > 1):
                return None
            found += [(day - back) % len(DAYS) for back in range(steps - 1, 0, -1)] + [day]
            link = ""
        return tuple(sorted(set(found)))


def _has_dash_list(tokens: list[str]) -> bool:
    return any(tokens[place] == tokens[place + 2] == "-" for place in range(len(tokens) - 2))
