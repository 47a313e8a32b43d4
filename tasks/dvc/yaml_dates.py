"""Quotes the dates in params.yaml.

DVC reads that file as variables for dvc.yaml, whether or not any is used, and fails on a YAML date.
No setting turns that off. In quotes, a date means the same to Minga, and is text to DVC.
"""

import logging
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from minga.tasks.workspace import paths, rewrite_settings
from minga.translation import message

log = logging.getLogger(__name__)


def quote_dates(root: Path) -> None:
    """Put each date of a workspace's params.yaml in quotes, and leave every other byte."""
    path = root / paths.PARAMS
    try:
        text = path.read_bytes().decode()
        dates = _dates_by_end(text)
    except (OSError, ValueError, YAMLError):
        return  # Reading the settings says what is wrong.
    for end, node in sorted(dates.items(), reverse=True):
        anchor = f"&{node.anchor} " if node.anchor else ""
        text = f'{text[: node.start_mark.index]}{anchor}"{node.value}"{text[end:]}'
    if dates:
        rewrite_settings(path, text)
        log.warning(message("Put the dates in params.yaml in quotes, which DVC needs."))


@lru_cache(maxsize=4)
def _dates_by_end(text: str) -> dict[int, ScalarNode]:
    return {node.end_mark.index: node for node in _dates(YAML(pure=True).compose(text), set())}


def _dates(node: Node | None, seen: set[int]) -> Iterator[ScalarNode]:
    if id(node) in seen:
        return
    seen.add(id(node))
    if isinstance(node, ScalarNode) and node.tag == "tag:yaml.org,2002:timestamp":
        yield node
    elif isinstance(node, SequenceNode):
        yield from (found for item in node.value for found in _dates(item, seen))
    elif isinstance(node, MappingNode):
        yield from (found for pair in node.value for item in pair for found in _dates(item, seen))
