"""The columns of every table: how a cell is parsed, and the pandera checks it must pass."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandera.polars as pa
import polars as pl

from minga.ingest import cells
from minga.ingest.language import BUILT_IN

REQUIRED_TABLES = ("availability", "boxes")
TIMETABLES = ("availability", "procedures")
"""The tables that may have days across the top."""


@dataclass(frozen=True)
class Column:
    parse: Callable[[str], Any]
    dtype: Any
    checks: tuple[pa.Check, ...] = ()
    required: bool = False
    default: object = None
    unique: bool = False
    names: str | None = None
    """What the column's names are names of, such as "doctor"."""
    words: str | None = None
    """The kind of aliases that its cells may use, such as "days"."""


def _rule(holds: pl.Expr, advice: str) -> pa.Check:
    """A check on each row. It passes where a value that it needs is missing."""
    return pa.Check(lambda data: data.lazyframe.select(holds.fill_null(True)), error=advice)


def _name(of: str, *checks: pa.Check, required: bool = True, unique: bool = False) -> Column:
    return Column(cells.name, pl.String, checks, required, unique=unique, names=of)


def _specialties(*checks: pa.Check) -> Column:
    return Column(cells.names, pl.List(pl.String), checks, names="specialty")


def _word(kind: str, required: bool = True, default: str | None = None) -> Column:
    parse = cells.word_of(getattr(BUILT_IN, kind), kind)
    return Column(parse, pl.String, (), required, default, words=kind)


def _flag(default: bool) -> Column:
    return Column(cells.yes_or_no, pl.Boolean, default=default, words="yes_no")


def _amount(least: float, most: float, default: float | None = None) -> Column:
    within = pa.Check.in_range(least, most, error=f"write a number from {least} to {most}.")
    return Column(cells.number, pl.Float64, (within,), default=default)


def _count(least: int, most: int, *checks: pa.Check, default: int | None = None) -> Column:
    advice = f"write a whole number from {least} to {most}."
    whole = pa.Check.isin([float(count) for count in range(least, most + 1)], error=advice)
    return Column(cells.number, pl.Float64, (whole, *checks), default=default)


def _time(*checks: pa.Check) -> Column:
    in_day = pa.Check.le(cells.DAY_SECONDS, error="write a time from 00:00 to 24:00.")
    return Column(cells.time_of_day, pl.Int64, (in_day, *checks), required=True)


def _within_only_for(column: str) -> pa.Check:
    outside = pl.col(column).list.set_difference("only_for").list.len()
    return _rule(
        (outside == 0) | (pl.col("only_for").list.len() == 0),
        "only_for keeps this specialty out of the box. Add it to only_for, or remove it here.",
    )


_ENDS_AFTER_START = _rule(
    pl.col("end") > pl.col("start"),
    "the end must come after the start. Use the 24-hour clock, and split a night at 24:00.",
)
_ROOM_FOR_OWNERS = _rule(
    pl.concat_list(pl.col("owners", "equipped_for").fill_null([])).list.n_unique()
    <= pl.col("max_owners").clip(lower_bound=1),
    "owners and equipped_for together name more specialties than max_owners (1 if empty) allows. "
    "Remove one, or raise max_owners.",
)
_MAX_ABOVE_MIN = _rule(
    pl.col("max_boxes") >= pl.col("min_boxes"),
    "max_boxes is below min_boxes (quotas.min_boxes if empty). Raise one or lower the other.",
)
_TWO_SPECIALTIES = _rule(
    pl.col("first") != pl.col("second"),
    "a specialty cannot be related to itself. Name another, or delete the row.",
)

COLUMNS: dict[str, dict[str, Column]] = {
    "availability": {
        "doctor": _name("doctor"),
        "day": _word("days"),
        "start": _time(),
        "end": _time(_ENDS_AFTER_START),
        "specialty": _name("specialty", required=False),
        "procedures": _flag(True),
    },
    "boxes": {
        "box": _name("box", unique=True),
        "corridor": _name("corridor"),
        "floor": Column(cells.floor, pl.String, names="floor"),
        "equipped_for": _specialties(_within_only_for("equipped_for")),
        "only_for": _specialties(),
        "owners": _specialties(_within_only_for("owners")),
        "max_owners": _count(1, 100, _ROOM_FOR_OWNERS, default=1),
    },
    "doctors": {
        "doctor": _name("doctor", unique=True),
        "specialty": _name("specialty"),
        "role": _word("roles", required=False, default="physician"),
        "contract_hours": _amount(0, 168),
        "procedure_blocks": _count(0, 672, default=0),
        "affinity": _specialties(),
    },
    "specialties": {
        "specialty": _name("specialty", unique=True),
        "min_boxes": _count(0, 9999),
        "max_boxes": _count(0, 9999, _MAX_ABOVE_MIN),
        "needs_equipment": _flag(False),
        "exclusive": _flag(False),
        "stays_in_corridor": _flag(False),
        "weight": _amount(0.001, 1000, default=1),
    },
    "relations": {
        "kind": _word("relations"),
        "first": _name("specialty"),
        "second": _name("specialty", _TWO_SPECIALTIES),
    },
    "pins": {
        "doctor": _name("doctor"),
        "box": _name("box"),
        "day": _word("days", required=False),
    },
    "procedures": {
        "doctor": _name("doctor"),
        "day": _word("days"),
        "start": _time(),
        "end": _time(_ENDS_AFTER_START),
    },
}


def schema(table: str) -> pa.DataFrameSchema:
    return pa.DataFrameSchema(
        {
            name: pa.Column(
                column.dtype,
                list(column.checks),
                nullable=not column.required,
                unique=column.unique,
            )
            for name, column in COLUMNS[table].items()
        },
        name=table,
    )
