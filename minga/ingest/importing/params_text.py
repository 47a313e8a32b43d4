"""Edits the text of params.yaml, keeping its owner's comments and the rest of its lines."""

import io
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.error import YAMLError

from minga.errors import InputError
from minga.files import parse_yaml
from minga.ingest.advice import with_short_lists, yaml_lines
from minga.params import Params, validate_params

_COMMENT = re.compile(r"(?:^|(?<=\s))#[^\r\n]*")


def edit_params(text: str, wanted: Params) -> str:
    """Make a valid params.yaml say `wanted`, which differs from it in `tables` or `aliases`."""
    newline = "\r\n" if "\r\n" in text else "\n"
    edited = whole = text.replace("\r\n", "\n")
    before = validate_params(parse_yaml(text) or {})
    for key in ("aliases", "tables"):
        old, new = (getattr(params, key).model_dump(mode="json") for params in (before, wanted))
        if old != new:
            whole = _rewritten(whole, key, old, new)
            with suppress(YAMLError):
                edited = _with_block(edited, key, old, new)
    with suppress(YAMLError, InputError):
        if validate_params(parse_yaml(edited) or {}) == wanted:
            return edited.replace("\n", newline)
    return whole.replace("\n", newline)  # Its form, such as one pair of braces, has no blocks.


def changed_lines(before: Params, after: Params) -> str:
    """Write, as YAML, the settings of each table and each kind of alias that changed."""
    changes = {}
    for key in ("aliases", "tables"):
        old, new = (getattr(params, key).model_dump(mode="json") for params in (before, after))
        if old != new:
            changes[key] = {name: value for name, value in new.items() if value != old.get(name)}
    return yaml_lines(_shortened(changes, "")).rstrip()


def _with_block(text: str, key: str, old: Any, new: Any) -> str:
    """Rewrite the lines of one top-level key alone, or add them at the end."""
    lines = (text if text.endswith("\n") or not text else f"{text}\n").splitlines(keepends=True)
    top = YAML(typ="safe", pure=True).compose(text)
    starts = {name.start_mark.line: name.value for name, _ in top.value} if top else {}
    first = next((line for line, name in starts.items() if name == key), len(lines))
    end = min((line for line in starts if line > first), default=len(lines))
    while end > first + 1 and (lines[end - 1].startswith("#") or not lines[end - 1].strip()):
        end -= 1
    block = _rewritten("".join(lines[first:end]), key, old, new)
    return "".join((*lines[:first], block, *lines[end:]))


def _rewritten(text: str, key: str, old: Any, new: Any) -> str:
    """Load, change and write some YAML. Comments of settings that went are kept above it."""
    yaml, written = YAML(pure=True), io.StringIO()
    yaml.preserve_quotes, yaml.width = True, 100_000
    document = yaml.load(text) or CommentedMap()
    _update(document, {key: old}, {key: new})
    yaml.dump(document, written)
    lost = (c for c in _COMMENT.findall(text) if c.strip() not in written.getvalue())
    return "".join(f"{comment}\n" for comment in lost) + written.getvalue()


def _update(written: Any, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
    """Change, in a loaded mapping, only the keys whose values differ between `old` and `new`."""
    spelled = {str(key): key for key in written}
    for key in old.keys() - new.keys():
        written.pop(spelled.get(key, key), None)
    for key, value in new.items():
        present = written.get(spelled.get(key, key))
        if value == old.get(key):
            continue
        if present and isinstance(present, dict) and isinstance(value, dict):
            _update(present, old.get(key, {}), value)
        else:
            written[spelled.get(key, key)] = with_short_lists(_shortened(value, key))


def _shortened(value: Any, key: str) -> Any:
    """Write a list of one text as that text, where the settings allow it."""
    if isinstance(value, dict):
        return {name: _shortened(item, name) for name, item in value.items() if item != {}}
    if isinstance(value, list) and key == "sources":
        return [_shortened(item, "") for item in value]
    return value[0] if isinstance(value, list) and len(value) == 1 and key != "ignore" else value
