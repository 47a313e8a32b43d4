"""English text that remembers how it was made, so that it can be translated later."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from string import Formatter
from typing import Any, Self

from minga.translation import figures
from minga.translation.catalogue import phrase, read_catalogue

DAY_NAMES = (
    phrase("Monday"),
    phrase("Tuesday"),
    phrase("Wednesday"),
    phrase("Thursday"),
    phrase("Friday"),
    phrase("Saturday"),
    phrase("Sunday"),
)


class Message(str):
    """English text with its phrase and values. Make one with `message`, `plural` or `join`."""

    phrase: str
    """The key in the catalogue. It is empty where the values are only set side by side."""
    values: Mapping[str, str | float]

    def __new__(cls, phrase: str, values: Mapping[str, str | float]) -> Self:
        """Fill in the phrase in English, and keep its parts."""
        made = super().__new__(cls, _fill(phrase, values, "en"))
        made.phrase, made.values = phrase, values
        return made

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.phrase, self.values)

    def __add__(self, other: str) -> str:
        return join("", (self, other)) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> str:
        return join("", (other, self)) if isinstance(other, str) else NotImplemented

    def in_language(self, language: str) -> str:
        """Return plain text. A phrase that another version stored may have to stay English."""
        if language == "en":
            return str(self)
        return _fill(read_catalogue(language).get(self.phrase, self.phrase), self.values, language)


def message(english: str, /, **values: object) -> str:
    """Fill in a phrase's `{fields}`, and return English text that can still be translated."""
    return Message(english, {name: _storable(value) for name, value in values.items()})


def plural(n: float, one: str, many: str, /, **values: object) -> str:
    """Make a message of the phrase that suits an amount, which fills the field `{n}`."""
    return message(one if n == 1 else many, n=n, **values)


def join(separator: str, parts: Iterable[object]) -> str:
    """Join texts as `str.join` does, keeping the messages among them translatable."""
    texts = [text for part in parts for text in (separator, as_message(part))][1:]
    if not any(isinstance(text, Message) for text in texts):
        return "".join(texts)
    return Message("", {str(place): text for place, text in enumerate(filter(None, texts))})


def as_message(thing: object) -> str:
    """Return a thing's text as `str` does, but still translatable where it came from a message."""
    if isinstance(thing, Message):
        return thing
    if describe := getattr(thing, "as_message", None):
        return as_message(describe())
    if isinstance(thing, Exception) and thing.args and isinstance(thing.args[0], Message):
        return thing.args[0]
    return str(thing)


def split_lines(thing: object) -> list[str]:
    """Split a thing's text into lines. One phrase that spans lines is split as plain English."""
    text = as_message(thing)
    if "\n" not in text:
        return [text]
    if not isinstance(text, Message) or text.phrase:
        return text.split("\n")
    lines = [""]
    for part in text.values.values():
        first, *rest = split_lines(part)
        lines[-1:] = [lines[-1] + first, *rest]
    return lines


def _storable(value: object) -> str | float:
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(value) if isinstance(value, Integral) else float(value)
    return as_message(value)


def _fill(text: str, values: Mapping[str, str | float], language: str) -> str:
    said = {
        name: value.in_language(language) if isinstance(value, Message) else value
        for name, value in values.items()
    }
    return _Filler(language).vformat(text, (), said) if text else "".join(map(str, said.values()))


class _Filler(Formatter):
    """Fills in fields. A number with a format takes the language's punctuation."""

    def __init__(self, language: str) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec and not isinstance(value, str):
            return figures.formatted(value, format_spec, self.language)
        return format(value, format_spec)


def day_name(day: int) -> str:
    """Name a day of the week as it is written within a sentence. Monday is 0."""
    return message(DAY_NAMES[day])


def listing(names: Sequence[str], most: int = 8) -> str:
    """Join names as "A, B and C", counting those past `most` instead of naming them."""
    if len(names) > most:
        return message("{names} and {n} more", names=join(", ", names[:most]), n=len(names) - most)
    return join(message(" and "), filter(None, (join(", ", names[:-1]), *names[-1:])))
