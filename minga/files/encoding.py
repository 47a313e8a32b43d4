"""Turns a text file's bytes into text, and refuses an encoding that it would have to guess."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from minga.errors import InputError, Problem
from minga.files.limits import file_error
from minga.translation import message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Any bytes can be read as cp1252. These are what other encodings' words then look like.
_HALF_UTF_8 = re.compile(r"[ÃÂ][\xa0-\xa9\xab-\xb1\xb3-\xb9\xbb-\xbf‘“‰]|Ãº|â€")
_OTHER_SCRIPT = re.compile(r"(?=[^\x00-\x7f\s]{0,3}[À-ÿ])(?!(.)\1\1)[^\x00-\x7f\s]{4}")
_OLD_ENCODINGS = {
    "cp850": re.compile(r"[A-Za-z][‚¡¢£¤¥][a-z]|[A-Z]{2}¥[A-Z]"),
    "mac_roman": re.compile(r"[A-Za-z][‡Ž][a-z]|[a-z]{2}’(as?|n|z|g?[un]ez)\b|[cs]i—n\b|g’[a-z]"),
}
_CP1252_LETTER = re.compile(r"[a-z][áéíóúñçãõ]|[áéíóúñçãõ][a-z]|[A-Z][ÁÍÓÚÑ][A-Z]")
_SAVE_AGAIN = message("Save it as CSV UTF-8.")


class EncodingError(InputError):
    """A file in an encoding that must be named. `likely` is the one that its words suggest."""

    def __init__(self, path: Path, likely: str | None = None) -> None:
        advice = message(
            "has an encoding other than UTF-8, UTF-16 or cp1252. {save_again}",
            save_again=_SAVE_AGAIN,
        )
        super().__init__([Problem(path.name, advice)])
        self.likely = likely


def decode(data: bytes, path: Path, encoding: str | None = None) -> str:
    """Decode a file. `encoding` holds unless the file is marked as Unicode. Raises InputError."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        advice = message(
            "is a workbook with the name of a CSV file. {save_again}", save_again=_SAVE_AGAIN
        )
        raise file_error(path, advice)
    for candidate in _encodings(data, encoding or "cp1252"):
        with suppress(UnicodeError):
            if "\x00" not in (text := data.decode(candidate)):
                if candidate == "cp1252" and not encoding:
                    _require_cp1252(text, path)
                return text
    raise EncodingError(path, _old_encoding(data.decode("cp1252", "replace")))


def _encodings(data: bytes, fallback: str) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if even + odd > len(data) / 8:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    # Some encodings, such as ISO-2022-JP, write only bytes that are valid UTF-8.
    return (fallback,) if data.isascii() else ("utf-8", fallback)


def _require_cp1252(text: str, path: Path) -> None:
    if _HALF_UTF_8.search(text) or _OTHER_SCRIPT.search(text):
        raise EncodingError(path)
    if likely := _old_encoding(text):
        raise EncodingError(path, likely)


def _old_encoding(text: str) -> str | None:
    """Name the DOS or Mac encoding whose letters outnumber those of cp1252 in a text."""
    counts = {name: len(signs.findall(text)) for name, signs in _OLD_ENCODINGS.items()}
    likely = max(counts, key=counts.__getitem__)
    return likely if counts[likely] > len(_CP1252_LETTER.findall(text)) else None
