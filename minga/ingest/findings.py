"""What one reading found: its errors, its warnings, and the account of every table and hour."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from minga.errors import Problem


@dataclass(frozen=True)
class TableRead:
    """Which table a file or a sheet was taken as, and which column each heading."""

    table: str
    source: str
    """The file, and the sheet if it has several."""
    columns: tuple[tuple[str, str], ...]
    """Each heading as written, with Minga's name for its column, or a day such as `Mon`."""
    unread: tuple[str, ...]
    """The headings of the filled columns that were not read."""
    rows: int


@dataclass(frozen=True)
class HoursSetAside:
    """Hours that are written in the timetable and are not planned, with the reason."""

    source: str
    reason: str
    rows: tuple[int, ...]
    hours: float


@dataclass
class Account:
    """Filled in while the tables are read.

    Hours are those of availability, and they balance: those written, less those set aside, plus
    those added, are those read.
    """

    tables: list[TableRead] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    """What the mapping did, and where."""
    records: dict[str, list[Mapping[str, Any]]] = field(default_factory=dict)
    """Each table's rows, as values by column."""
    names_written: dict[str, set[str]] = field(
        default_factory=lambda: {"doctor": set(), "specialty": set()}
    )
    """The doctors and the specialties, in each of their spellings."""
    shifts_written: int = 0
    hours_written: float = 0
    set_aside: list[HoursSetAside] = field(default_factory=list)
    hours_added: float = 0
    """By widening shifts to whole blocks."""
    hours_read: float = 0

    def count_names(self, rows: Iterable[Mapping[str, str]]) -> None:
        """Note the doctors and specialties that some rows of text name."""
        for row in rows:
            for column, names in self.names_written.items():
                names.update(filter(None, [row.get(column)]))

    def leave_out(self, hours: HoursSetAside, shifts: int) -> None:
        """Count shifts that are written, but are set aside before the table is parsed."""
        self.shifts_written += shifts
        self.hours_written += hours.hours
        self.set_aside.append(hours)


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
