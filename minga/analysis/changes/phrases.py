"""How a change's sentence gets its language. The reports' Translator is a `Translate`."""

from typing import Protocol

from minga.domain import DAY_NAMES


class Translate(Protocol):
    def __call__(self, english: str, /, **values: object) -> str: ...


def in_english(english: str, /, **values: object) -> str:
    return english.format(**values)


def on_day(day: int, translate: Translate) -> str:
    return translate(f"on {DAY_NAMES[day]}")


class Told:
    """Something that can be said in any language. `str` says it in English."""

    def sentence(self, translate: Translate) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.sentence(in_english)
