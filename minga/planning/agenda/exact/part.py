"""A part of the agenda that is solved exactly: some doctor-days, and some boxes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from minga.planning.agenda.mip.candidates import Candidate
from minga.planning.agenda.mip.model import Objective
from minga.planning.agenda.mip.objectives import AnySeats
from minga.schedule import FORBIDDEN, AgendaProblem, DoctorDay

Group = tuple[int, ...]
"""Doctor-days that are tied, and so have one box. Most stand alone."""


class Pool(NamedTuple):
    """Boxes that are alike on one day, with the groups that may use them."""

    day: int
    boxes: tuple[int, ...]
    groups: tuple[Group, ...]

    def box_by_box(self) -> list["Pool"]:
        """Make a pool of each box."""
        return [self._replace(boxes=(box,)) for box in self.boxes]


@dataclass(frozen=True)
class Part:
    """Some doctor-days, to be seated in some boxes that nobody else uses on their days."""

    problem: AgendaProblem
    rows: Mapping[int, DoctorDay]
    """The doctor-days by their index, with every one that is tied to them."""
    boxes: tuple[int, ...]

    @classmethod
    def of(cls, problem: AgendaProblem, doctor_days: Iterable[int], boxes: Iterable[int]) -> "Part":
        """Make the part in which these doctor-days may have their procedures at any time."""
        rows = {d: problem.doctor_days[d] for d in sorted(problem.with_tied(doctor_days))}
        return cls(problem, rows, tuple(sorted(boxes)))

    def at_times(self, consultations: Mapping[int, int]) -> "Part":
        """Fix each doctor-day's consultations, and so its procedures."""
        rows = {
            index: replace(row, blocks=consultations[index], flexible=0, most_procedures=0)
            for index, row in self.rows.items()
        }
        return replace(self, rows=rows)

    @property
    def has_procedures(self) -> bool:
        """Whether the times of some procedures are open."""
        return any(row.flexible for row in self.rows.values())

    def groups(self) -> list[Group]:
        """List the groups of doctor-days that each have one box."""
        return sorted({tuple(sorted((index, *row.tied))) for index, row in self.rows.items()})

    def pools(self, objective: Objective) -> list[Pool]:
        """Pool, on each day, the boxes that neither the rules nor the objective tell apart."""
        by_value = not isinstance(objective, AnySeats)
        old_boxes = objective.old_boxes if isinstance(objective, AnySeats) else {}
        by_day: dict[int, list[Group]] = defaultdict(list)
        for group in self.groups():
            by_day[self.rows[group[0]].day].append(group)
        classes = [self.problem.class_of[box] for box in self.boxes]
        pools = []
        for day, groups in sorted(by_day.items()):
            rates = self.problem.rates[np.ix_([group[0] for group in groups], classes)].T
            kept = {box for g in groups for d in g for box in old_boxes.get(d, ())}
            alike: dict[tuple[bytes, int | None], list[int]] = defaultdict(list)
            for position, column in enumerate(rates if by_value else rates > FORBIDDEN):
                box = self.boxes[position]
                alike[column.tobytes(), box if box in kept else None].append(position)
            for positions in alike.values():
                users = tuple(groups[n] for n in np.flatnonzero(rates[positions[0]] > FORBIDDEN))
                if users:
                    pools.append(Pool(day, tuple(self.boxes[p] for p in positions), users))
        return pools

    def candidates(self, pools: Iterable[Pool], objective: Objective) -> list[Candidate]:
        """Offer each task its pools, and no box where it may do without."""
        found = [
            Candidate(task, pool.boxes, row.blocks, row.flexible, row.most_procedures)
            for pool in pools
            for group in pool.groups
            for task in group
            if (row := self.rows[task]).blocks
        ]
        for task, row in self.rows.items():
            if row.allows(0):
                found.append(Candidate(task, (), 0))
            elif isinstance(objective, AnySeats) and objective.partial:
                found.append(Candidate(task, (), row.blocks))
        return found

    def size(self, pools: Iterable[Pool]) -> int:
        """Estimate the number of variables in the model of these pools, without building it."""
        per_block = 2 if self.problem.setup else 1
        each = {
            group: 1 + per_block * sum(self.rows[d].flexible.bit_count() for d in group)
            for group in self.groups()
        }
        return sum(each[group] for pool in pools for group in pool.groups)
