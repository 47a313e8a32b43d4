"""Puts phrases, days and figures into one language."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache

from minga.translation import figures
from minga.translation.catalogue import read_catalogue
from minga.translation.messages import Message, as_message


@dataclass(frozen=True)
class Translator:
    """Writes in one language, such as `es`. Name it `translate` in code, and `t` in templates."""

    language: str

    def __call__(self, english: str, /, **values: object) -> str:
        """Translate a phrase, and fill in its `{fields}`. A missing translation is a KeyError."""
        text = english if self.language == "en" else read_catalogue(self.language)[english]
        for name, value in values.items():
            if isinstance(value, Message):
                values[name] = self.render(value)
        return text.format(**values) if values else text

    def render(self, thing: object) -> str:
        """Say a message, an error or a `Translatable` as plain text. Other text stays as it is."""
        if isinstance(thing, Translatable):
            return thing.sentence(self)
        text = as_message(thing)
        return text.in_language(self.language) if isinstance(text, Message) else text

    def day(self, day: int) -> str:
        """Name a day of the week, with a capital. Monday is 0."""
        return _day_name(day, self.language)

    def number(self, amount: float) -> str:
        """Write an amount with at most two decimals."""
        return figures.number(amount, self.language)

    def share(self, part: float, whole: float) -> str:
        """Write a part of a whole as a percentage."""
        return figures.share(part, whole, self.language)

    def gap(self, fraction: float) -> str:
        """Write an optimality gap as a percentage."""
        return figures.gap(fraction, self.language)


ENGLISH = Translator("en")


class Translatable(ABC):
    """Something that can be said in any language. `str` says it in English."""

    @abstractmethod
    def sentence(self, translate: Translator) -> str:
        """Say it in the translator's language."""

    def __str__(self) -> str:
        return self.sentence(ENGLISH)


class Described(Translatable):
    """Something whose text is a message, so that it can be a part of other messages."""

    @abstractmethod
    def as_message(self) -> str:
        """Return its text, still translatable."""

    def sentence(self, translate: Translator) -> str:
        """Say it in the translator's language."""
        return translate.render(self.as_message())


@cache
def _day_name(day: int, language: str) -> str:
    from babel.dates import get_day_names  # Here, so that start-up does not wait for it.

    return str(get_day_names("wide", "stand-alone", language)[day]).capitalize()
