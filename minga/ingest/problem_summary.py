"""Many errors or warnings in a few lines."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from minga.errors import Problem
from minga.translation import join, message, plural

_ROWS = 5


def summarise_problems(problems: Sequence[Problem], most: int) -> list[str]:
    """Write at most `most` lines, each with a few rows, and one that counts what was left out."""
    groups = [[problem] for problem in problems]
    if len(groups) > most:
        alike: dict[Problem, list[Problem]] = {}
        for problem in problems:
            alike.setdefault(replace(problem, rows=(), value=None), []).append(problem)
        groups = list(alike.values())
    shown = _choose_shown(groups, most)
    lines = [_line(group) for group in shown]
    if rest := len(problems) - sum(map(len, shown)):
        lines.append(message("And {rest:,} more.", rest=rest))
    return lines


def _choose_shown(groups: list[list[Problem]], most: int) -> list[list[Problem]]:
    """Choose which errors to show, taking one from each column in turn."""
    seen: Counter[tuple[str, str | None]] = Counter()
    turns = []
    for first, *_ in groups:
        seen[first.file, first.column] += 1
        turns.append(seen[first.file, first.column])
    chosen = sorted(range(len(groups)), key=turns.__getitem__)[:most]
    return [groups[index] for index in sorted(chosen)]


def _line(group: list[Problem]) -> str:
    first = group[0]
    rows = sorted({row for problem in group for row in problem.rows})
    values = list(dict.fromkeys(repr(p.value) for p in group if p.value is not None))
    place = [first.file]
    if rows:
        place.append(plural(len(rows), "row {rows}", "rows {rows}", rows=_some(rows, _ROWS)))
    if first.column is not None:
        place.append(message("column {column}", column=first.column))
    if values:
        some = _some(values, 3)
        place.append(plural(len(values), "value {values}", "values {values}", values=some))
    return join(", ", place) + ": " + first.message


def _some(items: Sequence[object], most: int) -> str:
    rest = " " + message("and {n:,} more", n=len(items) - most) if items[most:] else ""
    return join(", ", items[:most]) + rest
