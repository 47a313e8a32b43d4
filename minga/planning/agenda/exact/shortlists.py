"""Narrows a large model to its likely solutions, which a solver searches far sooner."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from minga.domain import blocks_of, hold
from minga.planning.agenda.exact.likelihood import likelihoods
from minga.planning.agenda.exact.part import Group, Part, Pool
from minga.planning.agenda.mip.objectives import AnySeats

SETTLED_SHARES = (0.7, 0.5, 0.3)
"""The shares of the groups that are kept to their likeliest pool, in one try after another."""


def shortlists(part: Part, pools: Sequence[Pool], objective: AnySeats) -> Iterator[list[Pool]]:
    """Yield the pools with ever fewer of the surest groups settled in their likeliest one."""
    chances = likelihoods(part, pools, objective)
    likeliest: dict[Group, int] = {}
    for group, number in sorted(chances, key=chances.__getitem__, reverse=True):
        likeliest.setdefault(group, number)
    for share in SETTLED_SHARES:
        yield _settled(part, pools, likeliest, round(share * len(likeliest)))


def _settled(
    part: Part, pools: Sequence[Pool], likeliest: Mapping[Group, int], count: int
) -> list[Pool]:
    """Settle the first groups that fit together, and offer the others the pools that have room."""
    load: dict[int, Counter[int]] = defaultdict(Counter)
    sure = {
        group: blocks_of(hold(row.blocks & ~row.flexible, part.problem.setup))
        for group in likeliest
        for row in [max((part.rows[d] for d in group), key=lambda row: row.share)]
    }

    def has_room(group: Group, number: int) -> bool:
        return all(load[number][block] < len(pools[number].boxes) for block in sure.get(group, ()))

    settled: dict[Group, int] = {}
    for group, number in likeliest.items():
        if len(settled) < count and has_room(group, number):
            settled[group] = number
            load[number].update(sure[group])
    narrowed = []
    for number, pool in enumerate(pools):
        groups = tuple(
            group
            for group in pool.groups
            if (settled[group] == number if group in settled else has_room(group, number))
        )
        if groups:
            narrowed.append(pool._replace(groups=groups))
    return narrowed
