"""Solves a part of the agenda on pools of boxes, and box by box only where it must."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from minga.params import SolverName, SolverParams
from minga.planning.agenda.exact.model import Choice, PoolModel
from minga.planning.agenda.exact.part import Aim, Group, Part, Pool
from minga.planning.agenda.exact.shortlists import shortlists
from minga.schedule import IndexedSeat, Schedule
from minga.solvers import BUDGETS, FREE_CPLEX_LIMIT, SolverLimits

PROCEDURES_WEIGHT, LIKE_BOXES_WEIGHT = 25, 4
"""To seat a day, how many times larger a model counts if it times procedures, and if it tells apart
like boxes, or will have to. A solver finds such models that much harder."""
LARGE_POOL = 4
"""With procedures at any time, a pool of this many boxes seldom splits at the first try."""
ROUGH_GAP = 0.5
"""Using few procedures only eases the other days, so this relative gap will do."""
FULL_SEARCH = 2000
"""A model of more variables than this gets fewer of the effort's nodes, in proportion."""


@dataclass(frozen=True)
class PartResult:
    """The seats that were found for a part, if any, and a bound on its aim."""

    seats: dict[int, IndexedSeat] | None
    bound: float

    @property
    def infeasible(self) -> bool:
        """Whether it is proven that the part cannot be seated."""
        return self.bound == -math.inf


class PartSolver:
    """Solves parts of one seating, which it does not change, and counts its MIPs."""

    def __init__(self, schedule: Schedule, params: SolverParams, most_variables: int) -> None:
        self._schedule, self._most_variables, self.mips = schedule, most_variables, 0
        self._nodes = BUDGETS[params.effort].nodes
        # These models have whatever size the hospital gives them, so CPLEX cannot be insisted on.
        self._solver: SolverName = "highs" if params.name == "highs" else "auto"

    def solve(self, part: Part, aim: Aim, gap: float = 1e-6) -> PartResult:
        """Solve a part to within an absolute gap, in its likeliest seats first if it is large."""
        pools = part.pools(aim)
        is_large = FREE_CPLEX_LIMIT < part.size(pools) <= self._most_variables
        if is_large and not (aim.value or aim.partial):
            for fewer in shortlists(part, pools, aim):
                if seats := self._solve(part, fewer, aim, gap).seats:
                    return PartResult(seats, math.inf)
        return self._solve(part, pools, aim, gap)

    def _solve(self, part: Part, pools: list[Pool], aim: Aim, gap: float) -> PartResult:
        """Solve a part on these pools. One that does not split into boxes is taken apart."""
        bound = math.inf
        start = {d: self._schedule.seat(d) for d in part.rows}
        if not (aim.partial or (aim.value and not self._schedule.stranded())):
            start = {}
        rough, is_refined = aim.spare_procedures and not aim.old_boxes, False
        while (size := part.size(pools)) <= self._largest(part, pools, aim, is_refined):
            self.mips += 1
            limits = SolverLimits(self._nodes_for(size, aim), ROUGH_GAP if rough else 0, gap)
            result, choices = PoolModel(part, pools, aim, self._solver).solve(limits, start)
            bound = min(bound, result.bound)
            if result.value is None:
                break
            seats, unsplit = self._split(part, choices)
            if not unsplit:
                return PartResult(seats, bound)
            if aim.value and result.value <= sum(map(self._schedule.seat_value, start)) + 1e-6:
                break
            is_refined = True
            pools = [
                p for pool in pools for p in (pool.box_by_box() if pool in unsplit else [pool])
            ]
        return PartResult(None, bound)

    def _largest(self, part: Part, pools: Sequence[Pool], aim: Aim, is_refined: bool) -> int:
        """Give the most variables that a model of this kind may have."""
        if aim.value or aim.partial:
            return self._most_variables
        if not part.has_procedures:
            return self._most_variables // (LIKE_BOXES_WEIGHT if is_refined else 1)
        alike = is_refined or any(len(pool.boxes) >= LARGE_POOL for pool in pools)
        most = self._most_variables // PROCEDURES_WEIGHT // (LIKE_BOXES_WEIGHT if alike else 1)
        return max(most, FREE_CPLEX_LIMIT)

    def _nodes_for(self, size: int, aim: Aim) -> int:
        """Allow a large model fewer nodes, and fewer still if it only improves on a seating."""
        nodes = self._nodes * FULL_SEARCH // max(size, FULL_SEARCH)
        improves = (aim.value or aim.partial) and size > FREE_CPLEX_LIMIT
        return nodes // 20 if improves else nodes

    def _split(
        self, part: Part, choices: Mapping[Group, Choice]
    ) -> tuple[dict[int, IndexedSeat], list[Pool]]:
        """Give each group a box of its pool. Also list the pools in which no way was found."""
        times = {d: own for choice in choices.values() for d, own in choice.consultations.items()}
        members: dict[Pool | None, list[Group]] = defaultdict(list)
        for group, choice in choices.items():
            members[choice.pool].append(group)
        seats: dict[int, IndexedSeat] = {d: (None, own) for d, own in times.items()}
        unsplit, fixed = [], part.at_times(times)
        for pool, groups in members.items():
            if pool is not None:
                boxes = self._in_order_of_arrival(groups, pool.boxes, times)
                boxes = boxes or self._by_model(fixed, pool._replace(groups=tuple(groups)))
                unsplit += [pool] * (not boxes)
                seats |= {d: (box, times[d]) for group, box in boxes.items() for d in group}
        return seats, unsplit

    def _in_order_of_arrival(
        self, groups: Sequence[Group], boxes: Sequence[int], times: Mapping[int, int]
    ) -> dict[Group, int]:
        """Give each group a free box: its present one, else the best. Empty if one finds none.

        It cannot fail on unbroken weekly holds. Failing otherwise, it tries filling the boxes.
        """
        if len(boxes) == 1:
            return dict.fromkeys(groups, boxes[0])
        problem, present = self._schedule.problem, self._schedule.box
        arrivals = sorted(groups, key=lambda group: min(times[d] & -times[d] for d in group))
        for filling in (False, True):
            trial, found = Schedule(problem), {}
            for group in arrivals:
                first, day = group[0], problem.doctor_days[group[0]].day
                ranks = [
                    (filling * trial.held(day, box), box == present[first], rate, -box)
                    for box in boxes
                    if not any(times[d] & ~trial.room_for(d, box) for d in group)
                    for rate in [problem.rate(first, box)]
                ]
                if not ranks:
                    break
                found[group] = box = -max(ranks)[-1]
                trial.place_all({d: (box, times[d]) for d in group})
            else:
                return found
        return {}

    def _by_model(self, fixed: Part, pool: Pool) -> dict[Group, int]:
        """Split one pool's groups into its boxes by a model of their own. Empty if it cannot."""
        part = replace(fixed, rows={d: fixed.rows[d] for group in pool.groups for d in group})
        pools = pool.box_by_box()
        if (size := part.size(pools)) > self._most_variables:
            return {}
        self.mips += 1
        _, choices = PoolModel(part, pools, Aim(), self._solver).solve(
            SolverLimits(self._nodes_for(size, Aim())), {}
        )
        return {group: (choice.pool or pool).boxes[0] for group, choice in choices.items()}
