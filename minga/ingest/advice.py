"""Shows, in an error or a warning, the settings of params.yaml that would cure it."""

import io
import re
from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedSeq

from minga.files import parse_yaml
from minga.translation import message


def lines_to_add(table: str, **settings: object) -> str:
    """Write the end of an error: a sentence, and under it a table's settings as lines of YAML.

    For example: `message("…") + " " + lines_to_add("boxes", constants={"corridor": "A"})`.
    """
    lines = yaml_lines({"tables": {table: settings}})
    sentence = message(
        "Add these lines to params.yaml, in place of `tables: {{}}` or to what `tables` has:"
    )
    return sentence + "\n" + lines.rstrip("\n")


def line_to_add(table: str, **settings: object) -> str:
    """Write a table's settings on one line, in backticks, to stand inside a warning's sentence."""
    return f"`tables: {_dump({table: settings}, one_line=True).strip()}`"


def settings_in(text: str) -> dict[str, dict[str, Any]]:
    """Read back, by table, the settings that `line_to_add` wrote into a text."""
    found = re.search(r"`tables: (\{.*\})`", text)
    return dict(parse_yaml(found[1])) if found else {}


def yaml_lines(settings: Mapping[str, object]) -> str:
    """Write settings as people do: one on each line, with lists of values in brackets."""
    return _dump(with_short_lists(settings), one_line=False)


def with_short_lists(value: Any) -> Any:
    """Copy settings so that YAML writes each list of values in brackets."""
    if isinstance(value, Mapping):
        return {key: with_short_lists(item) for key, item in value.items()}
    if not isinstance(value, list | tuple):
        return value
    items = CommentedSeq(map(with_short_lists, value))
    if not any(isinstance(item, Mapping) for item in value):
        items.fa.set_flow_style()
    return items


def _dump(value: object, one_line: bool) -> str:
    yaml, text = YAML(pure=True), io.StringIO()
    yaml.default_flow_style, yaml.width = one_line, 100_000
    yaml.representer.ignore_aliases = lambda _: True
    yaml.dump(value, text)
    return text.getvalue()
