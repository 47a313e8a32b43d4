"""The reports' words in each language. English is the source, and spanish/*.toml translates it."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from minga.week import DAY_NAMES


@dataclass(frozen=True)
class Translator:
    language: str

    def __call__(self, english: str, /, **values: object) -> str:
        """Translate a phrase, and fill in its `{fields}`. A missing translation is a fault."""
        phrase = english if self.language == "en" else spanish()[english]
        return phrase.format(**values) if values else phrase

    def day(self, day: int) -> str:
        return self(DAY_NAMES[day])


@cache
def spanish() -> dict[str, str]:
    phrases: dict[str, str] = {}
    for path in sorted(Path(__file__).with_name("spanish").glob("*.toml")):
        phrases |= tomllib.loads(path.read_text(encoding="utf-8"))
    return phrases
