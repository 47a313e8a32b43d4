"""Reads a user's YAML file as DVC does (YAML 1.2)."""

from copy import deepcopy
from functools import lru_cache
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from minga.files.limits import file_error
from minga.translation import message, system_message


def read_yaml(path: Path) -> object:
    """Parse a YAML file. An empty one gives an empty mapping. Raises InputError."""
    try:
        content = parse_yaml(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        advice = message("cannot be read: {cause}.", cause=system_message(error))
        raise file_error(path, advice) from error
    except UnicodeDecodeError as error:
        raise file_error(path, message("is not UTF-8. Save it as UTF-8.")) from error
    except (YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        advice = message(
            "is not valid YAML: {cause}.", cause=getattr(error, "problem", None) or error
        )
        raise file_error(path, advice, mark.line + 1 if mark else None) from error
    return {} if content is None else content


def parse_yaml(text: str) -> Any:
    """Parse YAML text. That is slow, so recent texts are remembered. Raises YAMLError."""
    return deepcopy(_parse(text))


@lru_cache(maxsize=32)
def _parse(text: str) -> object:
    return YAML(typ="safe", pure=True).load(text)
