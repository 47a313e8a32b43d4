"""The errors and warnings of one reading, gathered so that users see them all at once."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from minga.errors import Problem
from minga.ingest.account import Account


@dataclass(frozen=True)
class Findings:
    """The errors and warnings found so far, and the account of what was read."""

    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    account: Account = field(default_factory=Account)


@dataclass(frozen=True)
class SpreadProblem(Problem):
    """A problem whose rows are in several joined files. `grouped` gives it once for each."""

    others: tuple[Problem, ...] = ()


def spread(problems: Sequence[Problem]) -> Problem:
    """Make one problem of the same one in several files."""
    first, *others = problems
    return SpreadProblem(**vars(first), others=tuple(others)) if others else first


def _in_each_file(problem: Problem) -> Iterator[Problem]:
    if isinstance(problem, SpreadProblem):
        yield Problem(problem.file, problem.message, problem.rows, problem.column, problem.value)
        yield from problem.others
    else:
        yield problem


def grouped(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """Merge problems that differ only in their rows, and sort them by file and first row."""
    rows: dict[Problem, set[int]] = {}
    for problem in chain.from_iterable(map(_in_each_file, problems)):
        rows.setdefault(replace(problem, rows=()), set()).update(problem.rows)
    merged = (replace(problem, rows=tuple(sorted(found))) for problem, found in rows.items())
    return tuple(sorted(merged, key=lambda p: (p.file, p.rows[:1], p.column or "", p.message)))
