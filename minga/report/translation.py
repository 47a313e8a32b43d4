"""The reports' words in each language. English is the source, and spanish/*.toml translates it."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from minga.domain import DAY_NAMES
from minga.report import wording


@dataclass(frozen=True)
class Translator:
    language: str

    def __call__(self, english: str, /, **values: object) -> str:
        """Translate a phrase, and fill in its `{fields}`. A missing translation is a fault."""
        phrase = english if self.language == "en" else spanish()[english]
        return phrase.format(**values) if values else phrase

    def day(self, day: int) -> str:
        return self(DAY_NAMES[day])

    def number(self, amount: float) -> str:
        return self._punctuated(wording.number(amount))

    def share(self, part: float, whole: float) -> str:
        return self._punctuated(wording.share(part, whole))

    def gap(self, fraction: float) -> str:
        return self._punctuated(wording.gap(fraction))

    def _punctuated(self, figure: str) -> str:
        """Spanish writes 1,790.5 as 1.790,5."""
        return figure if self.language == "en" else figure.translate(str.maketrans(",.", ".,"))


@cache
def spanish() -> dict[str, str]:
    phrases: dict[str, str] = {}
    for path in sorted(Path(__file__).with_name("spanish").glob("*.toml")):
        phrases |= tomllib.loads(path.read_text(encoding="utf-8"))
    return phrases
