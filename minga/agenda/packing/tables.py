"""Lays a seating problem out as the kernel of weighting.py reads it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate, groupby
from typing import Any

import numpy as np

from minga.agenda.doctor_days import shared_setup
from minga.agenda.packing.weighting import BURDENS, FIRST_WEIGHT, NEVER, Records, Tables
from minga.agenda.problem import FORBIDDEN, AgendaProblem
from minga.domain import blocks_of, busiest_groups, hold, mask_of, runs, span
from minga.rules import DayKey

Pools = Sequence[Sequence[int]]
"""Sets of boxes that the same doctor-days may use."""


@dataclass(frozen=True)
class Layer:
    """Doctor-days of one weekday that occur on the same dates, and so compete for the boxes."""

    members: tuple[int, ...]
    closed: Mapping[int, int] = field(default_factory=dict)
    """By box: the blocks in which nobody can hold it on those dates."""


def busiest_layers(problem: AgendaProblem) -> list[Layer]:
    """Make a layer of each of the largest sets of doctor-days that occur together."""
    rows = problem.doctor_days
    return [
        Layer(tuple(d for d in today if rows[d].dates & dates))
        for today in problem.on_day
        for dates in busiest_groups([rows[d].dates for d in today])
    ]


@cache
def list_patterns(blocks: int, flexible: int, most: int) -> tuple[int, ...]:
    """List the consultations that are left by procedures which free the box for a useful time.

    These come at the two ends of the day, or else at one end of a shift or of the time open to
    them. The patterns with the fewest procedures come first.
    """
    own = blocks_of(blocks)
    counts = range(min(most, len(own)) + 1)
    taken = [
        mask_of(own[:early] + own[len(own) - late :])
        for early in counts
        for late in range(len(counts) - early)
    ]
    for start, end in runs(blocks_of(flexible)):
        for count in range(1, min(most, end - start) + 1):
            taken += [mask_of(range(start, start + count)), mask_of(range(end - count, end))]
    possible = (some for some in dict.fromkeys(taken) if not some & ~flexible)
    return tuple(blocks & ~some for some in sorted(possible, key=int.bit_count))


def build_tables(
    problem: AgendaProblem,
    pools: Pools,
    layers: Sequence[Layer],
    steps: Mapping[DayKey, Sequence[int]],
    spans: bool,
) -> tuple[Tables, list[int], list[int]]:
    """Make the kernel's tables, with each row's doctor-day and each pattern's consultations.

    A last pool, of no boxes, takes those who may use none. With `spans`, a doctor-day keeps its
    box across its breaks.
    """
    hospital, days = problem.hospital, problem.doctor_days

    def weekday_of(index: int) -> DayKey:
        return hospital.doctors[days[index].doctor].name, days[index].day

    def group_of(index: int) -> tuple[DayKey, int]:
        return weekday_of(index), min((index, *days[index].tied))

    order = sorted(range(len(days)), key=group_of)
    groups = [list(rows) for _, rows in groupby(order, group_of)]
    weekdays = [list(own) for _, own in groupby(groups, lambda rows: weekday_of(rows[0]))]
    leaders = [own[0][0] for own in weekdays]
    allowed = [steps.get(weekday_of(d), (0,)) for d in leaders]
    width = problem.width + max([0, *map(max, allowed)])
    first_cell, count = BURDENS + len(problem.periods), len(pools) + 1

    kept = [list_patterns(days[d].blocks, days[d].flexible, days[d].most_procedures) for d in order]
    held = [
        runs(blocks_of(hold(span(own) if spans else own, problem.setup) & ~shared))
        for d, patterns in zip(order, kept, strict=True)
        for shared in [shared_setup(days, d, problem.setup)]
        for own in patterns
    ]
    procedures = [
        days[d].length - own.bit_count()
        for d, some in zip(order, kept, strict=True)
        for own in some
    ]
    row_of = {d: row for row, d in enumerate(order)}
    cells: list[list[int]] = [[] for _ in order]
    members = np.zeros(
        (len(layers), 1 + max((len(x.members) for x in layers), default=0)), np.int64
    )
    most = np.zeros((len(layers), count, width), np.int64)
    for number, layer in enumerate(layers):
        listed = [len(layer.members), *(row_of[d] for d in layer.members)]
        members[number, : len(listed)] = listed
        for d in layer.members:
            cells[row_of[d]].append(first_cell + number * count * width)
        for pool, boxes in enumerate(pools):
            most[number, pool] = len(boxes)
            for blocks in filter(None, map(layer.closed.get, boxes)):
                most[number, pool, blocks_of(blocks & (1 << width) - 1)] -= 1

    classes = [sorted({problem.class_of[box] for box in boxes}) for boxes in pools]
    in_class = problem.rates[[rows[0] for rows in groups]] > FORBIDDEN
    permitted = np.column_stack([in_class[:, own].any(axis=1) for own in classes])
    permitted = np.column_stack([permitted, ~permitted.any(axis=1)])
    specialties = {s.name: n for n, s in enumerate(hospital.specialties, len(hospital.doctors))}
    pattern_ranges, layer_ranges = _ranges(kept), _ranges(cells)
    choices = dict(zip((rows[0] for rows in groups), permitted.sum(axis=1).tolist(), strict=True))
    work = [
        sum(
            (choices[rows[0]] + 3)
            * (
                (days[d].length + len(own)) * len(cells[row_of[d]])
                + len(own) * len(kept[row_of[d]])
            )
            for rows in tied
            for d in rows
        )
        for tied, own in zip(weekdays, allowed, strict=True)
    ]
    budgets = [problem.procedures(period) for period in range(len(problem.periods))]
    tables = Tables(
        weekdays=_records(
            **_ranges(weekdays),
            doctor=[days[d].doctor for d in leaders],
            specialty=[specialties[hospital.doctors[days[d].doctor].specialty] for d in leaders],
            earliest=[min(own) for own in allowed],
            latest=[max(own) for own in allowed],
            work=work,
            step=[min(own, key=abs) for own in allowed],
        ),
        groups=_records(**_ranges(groups), pool=permitted.argmax(axis=1)),
        rows=_records(
            **pattern_ranges,
            pattern=pattern_ranges["first"],
            first_layer=layer_ranges["first"],
            end_layer=layer_ranges["end"],
            period=[BURDENS + days[d].period for d in order],
            start=[blocks_of(days[d].blocks)[0] for d in order],
            stop=[days[d].blocks.bit_length() + problem.setup for d in order],
            group=[n for n, rows in enumerate(groups) for _ in rows],
            weekday=[n for n, own in enumerate(weekdays) for rows in own for _ in rows],
        ),
        patterns=_records(**_ranges(held), procedures=procedures),
        holds=np.array([run for own in held for run in own], np.int64).reshape(-1, 2),
        layers=np.array([cell for own in cells for cell in own], np.int64),
        members=members,
        permitted=np.ascontiguousarray(permitted),
        limits=_records(
            most=np.concatenate([[NEVER] * BURDENS + budgets, most.ravel()]),
            weight=FIRST_WEIGHT,
            used=0,
            place=0,
        ),
        exceeded=np.zeros(1 + first_cell + most.size, np.int64),
        moved=np.zeros(len(hospital.doctors) + len(specialties), np.int64),
        first_cell=first_cell,
        width=width,
    )
    return tables, order, [own for patterns in kept for own in patterns]


def _records(**fields: Any) -> Records:
    """Make a record array of integers. The first field gives its length."""
    length = len(next(iter(fields.values())))
    records = np.recarray(length, np.dtype([(name, np.int64) for name in fields], align=True))
    for name, values in fields.items():
        records[name] = values
    return records


def _ranges(groups: Iterable[Sequence[object]]) -> dict[str, list[int]]:
    """Give the `first` and the `end` of each group, where their members are listed in a row."""
    ends = list(accumulate(map(len, groups), initial=0))
    return {"first": ends[:-1], "end": ends[1:]}
