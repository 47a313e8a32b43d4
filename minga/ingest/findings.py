"""The errors and warnings of one reading, gathered so that users see them all at once."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from minga.errors import Problem
from minga.ingest.account import Account


@dataclass(frozen=True)
class Findings:
    """The errors and warnings found so far, and the account of what was read."""

    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    account: Account = field(default_factory=Account)


def grouped(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """Merge problems that differ only in their rows, and sort them by file and first row."""
    rows: dict[Problem, set[int]] = {}
    for problem in problems:
        rows.setdefault(replace(problem, rows=()), set()).update(problem.rows)
    merged = (replace(problem, rows=tuple(sorted(found))) for problem, found in rows.items())
    return tuple(sorted(merged, key=lambda p: (p.file, p.rows[:1], p.column or "", p.message)))
