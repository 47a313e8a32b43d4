"""What a column's declaration is made of: the type of its cells, its checks and its names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from minga.ingest.columns import cells
from minga.ingest.columns.weeks import parse_weeks
from minga.ingest.columns.words import CELL_WORDS

Row = Mapping[str, Any]
"""A row's parsed values by column. An empty or faulty cell is None."""


@dataclass(frozen=True)
class CellType:
    """How a column's cells are parsed, and which values they may hold."""

    parse: Callable[[str], Any]
    type: type
    """The value's type in the hospital: str, int, float, bool, or tuple for a list of names."""
    words: str | None = None
    """The vocabulary of its cells, named as under `aliases` in params.yaml."""
    between: tuple[float, float] | None = None
    """The least and the greatest number allowed."""
    keeps_order: bool = False
    """Whether a list stays in the order written. Otherwise it is sorted."""

    def to_field(self, value: Any) -> Any:
        """Turn a valid parsed value into what the hospital's dataclasses hold."""
        if self.type is tuple:
            distinct = dict.fromkeys(value or ())
            return tuple(distinct if self.keeps_order else sorted(distinct))
        return None if value is None else self.type(value)


NAME = CellType(cells.name, str)
FLOOR = CellType(cells.floor, str)
NAMES = CellType(cells.names, tuple)
ORDERED_NAMES = CellType(cells.names, tuple, keeps_order=True)
YES_OR_NO = CellType(cells.yes_or_no, bool, words="yes_no")
TIME = CellType(cells.time_of_day, int)
"""Seconds from midnight."""
DATE = CellType(str, str)
"""YYYY-MM-DD. tables/dates.py rewrites the cells so, since it must see a whole column."""
WEEKS = CellType(parse_weeks, str)


def word(kind: str) -> CellType:
    """Make the type of cells that hold one word of a vocabulary, such as `days`."""
    return CellType(cells.word_of(CELL_WORDS[kind], kind), str, words=kind)


def number(least: float, most: float) -> CellType:
    """Make the type of cells that hold a number within bounds."""
    return CellType(cells.number, float, between=(least, most))


def count(least: int, most: int) -> CellType:
    """Make the type of cells that hold a whole number within bounds."""
    return CellType(cells.number, int, between=(least, most))


@dataclass(frozen=True)
class Check:
    """A condition on a row, tested wherever its column has a value, and what to do if it fails."""

    holds: Callable[[Row], bool]
    advice: str


@dataclass(frozen=True)
class Column:
    """All that Minga knows of one column of one table."""

    cells: CellType
    hint: str
    """What the template tells the person who fills it in."""
    spellings: str = ""
    """Its other headings, separated by commas. They hold in every table that has this name."""
    required: bool = False
    unique: bool = False
    default: object = None
    default_setting: str | None = None
    """The dotted setting of params.yaml that gives the default."""
    checks: tuple[Check, ...] = ()
    defines: str | None = None
    """The kind of name, such as "box", that exists by being written here."""
    refers_to: str | None = None
    """The kind of name that it uses. Each must be in a column that `defines` that kind."""
    once_ignored: bool = False
    """Whether a release ignored this heading. An error in it then says how to set it aside."""
    of_today: bool = False
    """Whether it states today's allocation. Such a column is no part of the hospital, and its
    cells stay text, so that none is refused."""
    multiplies: bool = False
    """Whether it says how many its row stands for. Reading gives each a row of its own."""

    @property
    def name_kind(self) -> str | None:
        """The kind of name in its cells. Names of one kind get one spelling in all tables."""
        return self.defines or self.refers_to
