"""Moves params.yaml on to another year, and leaves the rest as its owner wrote it."""

import io
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from minga.params import read_params, validate_params
from minga.tasks.workspace import rewrite_settings


def coming_year(scheduled: datetime, timezone: str) -> int:
    """Return the year after the one in which a run was due, in the hospital's time zone."""
    return scheduled.astimezone(ZoneInfo(timezone)).year + 1


def set_year(file: Path, year: int) -> None:
    """Set `year` in a settings file, and keep its comments and its layout."""
    params = read_params(file)
    if params.year == year:
        return
    wanted = validate_params(params.model_dump() | {"year": year})
    text = file.read_bytes().decode("utf-8-sig")
    rewrite_settings(file, _edited(text, year, wanted) or _rewritten(text, year))


def _edited(text: str, year: int, wanted: object) -> str | None:
    """Replace only the year's digits, or add a line. None if that gives other settings."""
    yaml = YAML(typ="safe", pure=True)
    top = yaml.compose(text)
    newline = "\r\n" if "\r\n" in text else "\n"
    edited = f"{text.rstrip()}{newline}year: {year}{newline}".lstrip("\r\n")
    for key, value in top.value if top else ():
        if key.value == "year":
            edited = f"{text[: value.start_mark.index]}{year}{text[value.end_mark.index :]}"
    with suppress(YAMLError):
        if validate_params(yaml.load(edited)) == wanted:
            return edited
    return None


def _rewritten(text: str, year: int) -> str:
    yaml, rewritten = YAML(), io.StringIO()
    yaml.preserve_quotes = True
    settings = yaml.load(text) or {}
    settings["year"] = year
    yaml.dump(settings, rewritten)
    return rewritten.getvalue()
