"""Reads the gettext catalogues: one .po file for each language but English."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path


def phrase(english: str) -> str:
    """Mark a phrase that is translated elsewhere, and return it unchanged.

    The catalogue's test finds it by this mark, as it finds those given straight to a translator.
    """
    return english


@cache
def read_catalogue(language: str) -> Mapping[str, str]:
    """Return a language's translations, by their English phrase."""
    from babel.messages.pofile import read_po  # Here, so that English never waits for it.

    with Path(__file__).with_name(f"{language}.po").open("rb") as file:
        catalogue = read_po(file, abort_invalid=True)
    return {str(entry.id): str(entry.string) for entry in catalogue if entry.id and entry.string}
