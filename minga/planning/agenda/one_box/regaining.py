"""Puts as many doctors in one box again as were before MIPs raised the value, at the least cost."""

from minga.planning.agenda.local_search.search import LocalSearch
from minga.planning.agenda.one_box.weeks import changing_weight, count_in_one_box, one_box_weights
from minga.schedule import Schedule
from minga.solvers import worker_threads

SHARE = 0.3
"""Of the effort's moves, for each of two tries."""


def regain_one_box(schedule: Schedule, before: Schedule, search: LocalSearch) -> None:
    """Give a schedule as many in one box as `before` has, unless that costs too much.

    Values within `solver.target_gap` of each other count as equal, so that is the most it may cost.
    """
    weights, value = one_box_weights(schedule.problem), schedule.value()
    tolerance = schedule.problem.params.solver.target_gap * value
    least, most_changing = count_in_one_box(before), changing_weight(before, weights)

    def attempt(other: LocalSearch) -> Schedule:
        other.regain_one_box(copy := schedule.copy(), most_changing, SHARE)
        return copy

    with worker_threads(2) as cores:
        tried = [before, *cores.map(attempt, search.spawn(2))]
    found = [
        one
        for one in tried
        if one.value() >= value - tolerance
        and count_in_one_box(one) >= least
        and changing_weight(one, weights) <= most_changing
    ]
    if found:
        schedule.take_options(
            max(found, key=lambda one: (round(one.value(), 6), count_in_one_box(one)))
        )
    else:
        search.keep_one_box(schedule)
