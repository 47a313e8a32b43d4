"""Speaks to the terminal in the language that the workspace's params.yaml names."""

import copy
import logging
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from minga.errors import InputError
from minga.files import read_yaml
from minga.params import validate_params
from minga.translation import ENGLISH, Message, Translator

_terminal = ENGLISH


def workspace_translator(root: Path) -> Translator:
    """Return the translator for a workspace's `language`, whatever else is wrong in params.yaml."""
    path, settings = root / "params.yaml", None
    try:
        settings = read_yaml(path)
    except InputError:  # Not valid YAML as a whole: the one line may still be.
        with suppress(OSError):
            lines = path.read_bytes().decode("utf-8-sig", errors="replace").splitlines()
            settings = {
                name: rest.partition("#")[0].strip(" \t'\"")
                for name, _, rest in (line.partition(":") for line in lines)
            }
    language = settings.get("language") if isinstance(settings, dict) else None
    try:
        return Translator(validate_params({"language": language}).language)
    except InputError:
        return ENGLISH


def use_language_of(root: Path) -> None:
    """Make `say` and the progress lines follow a workspace's language from now on."""
    global _terminal
    _terminal = workspace_translator(root)


def terminal_translator() -> Translator:
    """Return the translator that `say` uses."""
    return _terminal


def say(text: object, file: TextIO | None = None, flush: bool = False) -> None:
    """Print a message or an error in the terminal's language."""
    print(_terminal.render(text), file=file, flush=flush)


class TranslatingFormatter(logging.Formatter):
    """Writes logged messages in the terminal's language."""

    def format(self, record: logging.LogRecord) -> str:
        """Translate a copy of the record, since other handlers may share it."""
        if isinstance(record.msg, Message):
            record = copy.copy(record)
            record.msg = _terminal.render(record.msg)
        return super().format(record)
