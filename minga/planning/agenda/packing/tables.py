"""Lays a seating problem out as the kernel of weighting.py reads it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np

from minga.domain import blocks_of, busiest_groups, hold, mask_of, runs, span
from minga.planning.agenda.packing.weighting import (
    FIRST_WEIGHT,
    NEVER,
    SHIFT_COSTS,
    PackingArrays,
    Records,
)
from minga.planning.agenda.record_arrays import make_records, ranges_of
from minga.rules import DayKey
from minga.schedule import FORBIDDEN, AgendaProblem, Ints, shared_setup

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
    listed = blocks_of(blocks)
    counts = range(min(most, len(listed)) + 1)
    taken = [
        mask_of(listed[:early] + listed[len(listed) - late :])
        for early in counts
        for late in range(len(counts) - early)
    ]
    for start, end in runs(blocks_of(flexible)):
        for count in range(1, min(most, end - start) + 1):
            taken += [mask_of(range(start, start + count)), mask_of(range(end - count, end))]
    possible = (some for some in dict.fromkeys(taken) if not some & ~flexible)
    return tuple(blocks & ~some for some in sorted(possible, key=int.bit_count))


class PackingTables:
    """Makes the kernel's tables. A last pool, of no boxes, takes those who may use none."""

    def __init__(
        self,
        problem: AgendaProblem,
        pools: Pools,
        layers: Sequence[Layer],
        steps: Mapping[DayKey, Sequence[int]],
    ) -> None:
        self._problem, self._pools, self._layers = problem, pools, layers
        self._days = days = problem.doctor_days
        self.order = sorted(range(len(days)), key=self._group_of)
        """Each row's doctor-day."""
        self._groups = [list(rows) for _, rows in groupby(self.order, self._group_of)]
        by_weekday = groupby(self._groups, lambda rows: self._weekday_of(rows[0]))
        self._weekdays = [list(groups) for _, groups in by_weekday]
        self._steps = [steps.get(self._weekday_of(groups[0][0]), (0,)) for groups in self._weekdays]
        self._width = problem.width + max([0, *map(max, self._steps)])
        self._first_cell = SHIFT_COSTS + len(problem.periods)
        self._kept = [list_patterns(d.blocks, d.flexible, d.most_procedures) for d in days]
        self.consultations = [kept for d in self.order for kept in self._kept[d]]
        """Each pattern's."""
        self._cells: list[list[int]] = [[] for _ in days]
        for number, layer in enumerate(layers):
            for d in layer.members:
                self._cells[d].append(self._first_cell + number * (len(pools) + 1) * self._width)
        classes = [sorted({problem.class_of[box] for box in boxes}) for boxes in pools]
        permitted = [(problem.rates[:, columns] > FORBIDDEN).any(axis=1) for columns in classes]
        self._permitted = np.column_stack([*permitted, ~np.any(permitted, axis=0)])

    def _weekday_of(self, index: int) -> DayKey:
        return self._problem.hospital.doctors[self._days[index].doctor].name, self._days[index].day

    def _group_of(self, index: int) -> tuple[DayKey, int]:
        return self._weekday_of(index), min((index, *self._days[index].tied))

    def tables(self) -> PackingArrays:
        """Make the tables, with everyone in their first pool and with no procedures."""
        hospital, held = self._problem.hospital, self._holds()
        permitted = self._permitted[[rows[0] for rows in self._groups]]
        lengths = (self._days[d].length for d in self.order for _ in self._kept[d])
        procedures = [
            n - kept.bit_count() for n, kept in zip(lengths, self.consultations, strict=True)
        ]
        limits = self._limits()
        return PackingArrays(
            weekdays=self._weekday_records(),
            groups=_integers(**ranges_of(self._groups), pool=permitted.argmax(axis=1)),
            rows=self._row_records(),
            patterns=_integers(**ranges_of(held), procedures=procedures),
            holds=np.array([run for holds in held for run in holds], np.int64).reshape(-1, 2),
            layers=np.array([cell for d in self.order for cell in self._cells[d]], np.int64),
            members=self._members(),
            permitted=np.ascontiguousarray(permitted),
            limits=limits,
            exceeded=np.zeros(1 + len(limits), np.int64),
            moved=np.zeros(len(hospital.doctors) + len(hospital.specialties), np.int64),
            first_cell=self._first_cell,
            width=self._width,
        )

    def _holds(self) -> list[list[tuple[int, int]]]:
        """List each pattern's unbroken holds. Unless each pool is one box, they span the breaks."""
        spans, setup = any(len(boxes) > 1 for boxes in self._pools), self._problem.setup
        return [
            runs(blocks_of(hold(span(kept) if spans else kept, setup) & ~shared))
            for d in self.order
            for shared in [shared_setup(self._days, d, setup)]
            for kept in self._kept[d]
        ]

    def _weekday_records(self) -> Records:
        hospital, choices = self._problem.hospital, self._permitted.sum(axis=1).tolist()
        places = {s.name: n for n, s in enumerate(hospital.specialties, len(hospital.doctors))}
        doctors = [self._days[groups[0][0]].doctor for groups in self._weekdays]

        def work(d: int, steps: int) -> int:
            """Estimate the cells and patterns that choosing again looks at."""
            cells = (self._days[d].length + steps) * len(self._cells[d])
            return int(choices[d] + 3) * (cells + steps * len(self._kept[d]))

        return _integers(
            **ranges_of(self._weekdays),
            doctor=doctors,
            specialty=[places[hospital.doctors[doctor].specialty] for doctor in doctors],
            earliest=list(map(min, self._steps)),
            latest=list(map(max, self._steps)),
            work=[
                sum(work(d, len(steps)) for rows in groups for d in rows)
                for groups, steps in zip(self._weekdays, self._steps, strict=True)
            ],
            step=[min(steps, key=abs) for steps in self._steps],
        )

    def _row_records(self) -> Records:
        rows = [self._days[d] for d in self.order]
        patterns = ranges_of(self._kept[d] for d in self.order)
        layers = ranges_of(self._cells[d] for d in self.order)
        return _integers(
            **patterns,
            pattern=patterns["first"],
            first_layer=layers["first"],
            end_layer=layers["end"],
            period=[SHIFT_COSTS + row.period for row in rows],
            start=[blocks_of(row.blocks)[0] for row in rows],
            stop=[row.blocks.bit_length() + self._problem.setup for row in rows],
            group=[number for number, rows in enumerate(self._groups) for _ in rows],
            weekday=[n for n, groups in enumerate(self._weekdays) for rows in groups for _ in rows],
        )

    def _members(self) -> Ints:
        row_of = {d: row for row, d in enumerate(self.order)}
        members = np.zeros((len(self._layers), 1 + len(row_of)), np.int64)
        for number, layer in enumerate(self._layers):
            listed = [len(layer.members), *(row_of[d] for d in layer.members)]
            members[number, : len(listed)] = listed
        return members

    def _limits(self) -> Records:
        boxes = np.zeros((len(self._layers), len(self._pools) + 1, self._width), np.int64)
        for pool, members in enumerate(self._pools):
            boxes[:, pool] = len(members)
            for number, layer in enumerate(self._layers):
                for blocks in filter(None, map(layer.closed.get, members)):
                    boxes[number, pool, blocks_of(blocks & (1 << self._width) - 1)] -= 1
        procedures = map(self._problem.procedures, range(len(self._problem.periods)))
        most = np.concatenate([[*[NEVER] * SHIFT_COSTS, *procedures], boxes.ravel()])
        # `place` is a limit's position among those exceeded, or 0.
        return _integers(most=most, weight=FIRST_WEIGHT, used=0, place=0)


def _integers(**fields: Any) -> Records:
    """Make a record array of integers. The first field gives its length."""
    return make_records(len(next(iter(fields.values()))), (np.int64, fields))
