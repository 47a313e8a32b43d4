"""Solves a part of the agenda on pools of boxes, and box by box only where it must."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from minga.planning.agenda.exact.part import Part, Pool
from minga.planning.agenda.exact.shortlists import shortlists
from minga.planning.agenda.mip.model import Objective
from minga.planning.agenda.mip.objectives import AnySeats
from minga.planning.agenda.mip.solver import MipSolver
from minga.schedule import Option
from minga.solvers import FREE_CPLEX_LIMIT, SolverLimits, out_of_time

PROCEDURES_WEIGHT, LIKE_BOXES_WEIGHT = 25, 4
"""To seat a day, how many times larger a model counts if it times procedures, and if it tells apart
like boxes, or will have to. A solver finds such models that much harder."""
LARGE_POOL = 4
"""With procedures at any time, a pool of this many boxes seldom splits at the first try."""
ROUGH_GAP = 0.5
"""Using few procedures only eases the other days, so this relative gap will do."""
NEAR_ENOUGH = 0.9
"""Within this gap, which is less than one move, no seating moves fewer."""
FULL_SEARCH = 2000
"""A model of more variables than this gets fewer of the effort's nodes, in proportion."""


@dataclass(frozen=True)
class PartResult:
    """The options that were found for a part's tasks, if any, and a bound on its objective."""

    options: dict[int, Option]
    bound: float

    @property
    def infeasible(self) -> bool:
        """Whether it is proven that the part cannot be seated."""
        return self.bound == -math.inf


class PartSolver:
    """Solves parts of one schedule, which it does not change, in models of a limited size."""

    def __init__(self, mips: MipSolver, nodes: int, most_variables: int) -> None:
        self._mips, self._nodes, self._most_variables = mips, nodes, most_variables

    def seat_everyone(self, part: Part, objective: AnySeats) -> PartResult:
        """Seat all of a part's tasks, in their likeliest boxes first if it is large."""
        if out_of_time(essential=True):
            return PartResult({}, math.inf)
        pools = part.pools(objective)
        if FREE_CPLEX_LIMIT < part.size(pools) <= self._most_variables:
            for fewer in shortlists(part, pools, objective):
                if options := self._seat(part, fewer, objective).options:
                    return PartResult(options, math.inf)
        return self._seat(part, pools, objective)

    def improve(self, part: Part, objective: Objective) -> PartResult:
        """Find a part's best options: for its value, or for the most blocks that have a box."""
        schedule, pools, bound = self._mips.schedule, part.pools(objective), math.inf
        while (size := part.size(pools)) <= self._most_variables:
            nodes = self._nodes_for(size) // (20 if size > FREE_CPLEX_LIMIT else 1)
            found, pools = self._solve(part, pools, objective, SolverLimits(nodes))
            bound = min(bound, found.bound)
            if not pools:
                return PartResult(found.options, bound)
            if (
                not schedule.blocks_stranded(part.rows)
                and bound <= schedule.value(part.rows) + 1e-6
            ):
                break
        return PartResult({}, bound)

    def _seat(self, part: Part, pools: list[Pool], objective: AnySeats) -> PartResult:
        is_rough, is_refined = objective.spare_procedures and not objective.old_boxes, False
        while (size := part.size(pools)) <= self._largest(part, pools, is_refined):
            limits = SolverLimits(self._nodes_for(size), ROUGH_GAP if is_rough else 0, NEAR_ENOUGH)
            found, pools = self._solve(part, pools, objective, limits)
            if not pools:
                return found
            is_refined = True
        return PartResult({}, math.inf)

    def _solve(
        self, part: Part, pools: list[Pool], objective: Objective, limits: SolverLimits
    ) -> tuple[PartResult, list[Pool]]:
        """Solve one model. If some pools did not split into boxes, also list those to try next."""
        if out_of_time(essential=True):
            return PartResult({}, math.inf), []
        candidates = part.candidates(pools, objective)
        if part.rows.keys() - {candidate.task for candidate in candidates}:
            return PartResult({}, -math.inf), []
        answer = self._mips.solve(candidates, objective, limits, 4 * self._most_variables)
        if answer is None:
            return PartResult({}, math.inf), []
        finer: list[Pool] = []
        if answer.unsplit:
            for pool in pools:
                finer += pool.box_by_box() if (pool.day, pool.boxes) in answer.unsplit else [pool]
        return PartResult(answer.options, answer.result.bound), finer

    def _largest(self, part: Part, pools: Sequence[Pool], is_refined: bool) -> int:
        """Give the most variables that a model which seats everyone may have."""
        if not part.has_procedures:
            return self._most_variables // (LIKE_BOXES_WEIGHT if is_refined else 1)
        alike = is_refined or any(len(pool.boxes) >= LARGE_POOL for pool in pools)
        most = self._most_variables // PROCEDURES_WEIGHT // (LIKE_BOXES_WEIGHT if alike else 1)
        return max(most, FREE_CPLEX_LIMIT)

    def _nodes_for(self, size: int) -> int:
        return self._nodes * FULL_SEARCH // max(size, FULL_SEARCH)
