"""Reads the cells of `weeks`, in English or Spanish: `odd`, `quincenal`, `1° y 3°`."""

import re
from functools import lru_cache

from minga.domain import canonical_weeks
from minga.ingest.columns.cells import CellError
from minga.ingest.columns.words import WEEKDAYS, Vocabulary, plain_words
from minga.translation import message

_PATTERNS = Vocabulary(
    {
        "every": "all, each, always, weekly, todas, todos, cada, siempre, semanal, semanalmente",
        "odd": "impar, impares, non, nones",
        "even": "par, pares",
        "every 2 weeks": "fortnightly, biweekly, alternate, alternating, every other, quincenal, "
        "quincenalmente, por medio, alternas, alternos, alternadas, cada 15 días, cada 14 días, "
        "cada quince días, every 14 days",
    }
)
_OCCURRENCES = Vocabulary(
    {
        "1st": "first, primer, primero, primera",
        "2nd": "second, segundo, segunda",
        "3rd": "third, tercer, tercero, tercera",
        "4th": "fourth, cuarto, cuarta",
        "5th": "fifth, quinto, quinta",
        "last": "último, última, últ",
    }
)
_STEPS = Vocabulary(
    {"2": "two, dos", "3": "three, tres", "4": "four, cuatro", "5": "five, cinco", "6": "six, seis"}
)
_FILLERS = ("week", "weeks", "semana", "semanas", "sem", "the", "el", "la", "las", "los", "only")
_JOINERS = ("and", "y", "e", "of", "de", "del", "in", "each", "every", "cada", "month", "mes")
_ENDING = re.compile(r"(?<=[0-9])\.?(st|nd|rd|th|er[oa]?|r[oa]|d[oa]|t[oa]|[oa°ºª])(?![a-z])")


@lru_cache(maxsize=1024)
def parse_weeks(text: str) -> str:
    """Parse the weeks in which a row occurs, and write them as agenda.csv does."""
    every_word = plain_words(text)
    words = [word for word in every_word if word not in _FILLERS]
    if pattern := _PATTERNS.meaning(" ".join(words)):
        return pattern
    match words:
        case ["every" | "cada", step] if every_word[-1] in _FILLERS:
            if re.fullmatch("[1-9][0-9]?", number := _STEPS.meaning(step) or step):
                return canonical_weeks(f"every {number} weeks")
    if listed := _occurrences(text):
        return canonical_weeks("|".join(listed))
    raise CellError(
        message(
            "write every, odd, even, a list such as 1st|3rd|last, or a step such as every 2 weeks."
        )
    )


def _occurrences(text: str) -> list[str]:
    """Read a list such as `1er y 3er martes`. `2`, `1-3` and `every 2nd week` are unclear."""
    bare, endings = _ENDING.subn(" ", text.lower())
    words = plain_words(bare)
    if re.search(r"[0-9]\s*[-–—]\s*[0-9]", bare) or words[:1] in (("every",), ("cada",)):
        return []
    found = []
    for word in words:
        if word in ("1", "2", "3", "4", "5"):
            found.append(_OCCURRENCES.words[int(word) - 1])
        elif occurrence := _OCCURRENCES.meaning(word):
            found.append(occurrence)
            endings += 1
        elif word not in _FILLERS + _JOINERS and not WEEKDAYS.meaning(word):
            return []
    return found if endings or len(found) > 1 else []
