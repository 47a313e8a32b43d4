"""Gives some doctors a box each on one date, among the boxes that the others leave free."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from minga.domain import blocks_of, hold
from minga.params import Params
from minga.solvers import new_model, solve_docplex, solver_limits


class Place(NamedTuple):
    """A box, and the mask of the blocks in which a doctor consults there."""

    box: str | None
    blocks: int


class Cost(NamedTuple):
    """What a choice costs. Each field matters more than all those after it."""

    unseated_blocks: int
    others_moved: int
    """Doctors who leave a box that is open."""
    told_otherwise: int
    """Doctors to whom the previous plan gave another box in place of their own."""
    value_lost: float


class Option(NamedTuple):
    """One place that a doctor could take."""

    place: Place
    cost: Cost


Choices = tuple[tuple[Option, ...], ...]
"""Each doctor's options, the cheapest first. Some way of choosing one each must fit together."""


def choose(
    choices: Choices, params: Params, known: Sequence[Place] = ()
) -> tuple[list[Option], bool]:
    """Choose an option for each doctor, at the least cost that keeps `one_doctor` and `setup`.

    Also tells whether it is proven that no choice leaves fewer blocks unseated. `known` has places
    that fit together, to start from, for the first doctors. The others start where they are.
    """
    cheapest = _cheapest_for_all(choices, params.rules.setup_blocks)
    return _solve(choices, params, known) if cheapest is None else (cheapest, True)


def _cheapest_for_all(choices: Choices, setup: int) -> list[Option] | None:
    """Try to give everyone one of their cheapest options, which needs no solver to be the best."""
    held: dict[str | None, int] = defaultdict(int)
    chosen = []
    for options in choices:
        for option in options:
            box, blocks = option.place
            if option.cost == options[0].cost and not held[box] & hold(blocks, setup):
                held[box] |= hold(blocks, setup)
                chosen.append(option)
                break
        else:
            return None
    return chosen


def _solve(choices: Choices, params: Params, known: Sequence[Place]) -> tuple[list[Option], bool]:
    weights = _weights(choices)
    with new_model(params.solver.name) as model:
        takes = [model.binary_var_list(len(options)) for options in choices]
        holders = defaultdict(list)
        start, costs = {}, []
        for options, variables, place in zip_longest(choices, takes, known):
            model.add_constraint(model.sum(variables) == 1)
            first = next((o for o in options if o.place == place), _without_moving(options))
            for option, variable in zip(options, variables, strict=True):
                start[variable] = float(option is first)
                costs.append(
                    variable * sum(w * c for w, c in zip(weights, option.cost, strict=True))
                )
                if box := option.place.box:
                    held = hold(option.place.blocks, params.rules.setup_blocks)
                    holders[box].append((held, variable))
        for rivals in holders.values():
            for clique in _cliques([held for held, _ in rivals]):
                model.add_constraint(model.sum(rivals[n][1] for n in clique) <= 1)
        model.maximize(-model.sum(costs))
        result, values = solve_docplex(model, params.solver.name, solver_limits(params), start)
    taken = {v.index: values[v.index] if values else start[v] for v in start}
    chosen = [
        next(o for o, v in zip(options, variables, strict=True) if taken[v.index] > 0.5)
        for options, variables in zip(choices, takes, strict=True)
    ]
    unseated = sum(option.cost.unseated_blocks for option in chosen)
    return chosen, -result.bound > (unseated - 0.25) * weights[0]


def _without_moving(options: Sequence[Option]) -> Option:
    """Find the option that fits if nobody moves: the displaced go unseated, and others stay."""
    return next((option for option in options if option.place.box is None), options[0])


def _weights(choices: Choices) -> list[float]:
    """Weigh each kind of cost at twice the most that those after it can add up to."""
    most = [sum(max(o.cost[kind] for o in options) for options in choices) for kind in range(4)]
    weights, after = [1 / max(most[-1], 1)], 1.0
    for kind in (2, 1, 0):
        weights.insert(0, 2 * after)
        after += weights[0] * most[kind]
    return weights


def _cliques(holds: Sequence[int]) -> list[tuple[int, ...]]:
    """List the largest sets of holds that share a block, by their positions."""
    starts = sorted({block for held in holds for block in blocks_of(held & ~(held << 1))})
    sets = dict.fromkeys(
        frozenset(n for n, held in enumerate(holds) if held >> block & 1) for block in starts
    )
    return [tuple(sorted(s)) for s in sets if len(s) > 1 and not any(s < other for other in sets)]
