"""A quick bound on the value of any layout with given box counts."""

from collections.abc import Mapping

from minga.params import Params
from minga.planning.corridors.corridor_data import Corridor, exact_ranges
from minga.planning.corridors.model import CorridorModel
from minga.rules import Valuation
from minga.solvers import solver_limits

Team = tuple[str, ...]
"""The specialties that `together` links, directly or through others."""


def team_bound(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> float:
    """Bound the layout's value by placing each team as if it were alone."""
    return total_bound(valuation, corridors, bounds_by_team(valuation, corridors, counts, params))


def total_bound(
    valuation: Valuation, corridors: list[Corridor], by_team: Mapping[Team, float]
) -> float:
    """Add the teams' bounds to the base value, which every pair of boxes in a corridor has."""
    base = valuation.values.other_owners * sum(corridor.size**2 for corridor in corridors)
    return base + sum(by_team.values())


def added_value(valuation: Valuation, owned: Mapping[str, int]) -> float:
    """Give what these boxes in one corridor add to the base value. Only pairs within a team do."""
    base = valuation.values.other_owners * sum(owned.values()) ** 2
    return valuation.corridor_value(owned) - base


def bounds_by_team(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> dict[Team, float]:
    """Bound what each team adds to the base value."""
    bounds = {}
    named = {corridor: _named_in(corridor) for corridor in corridors}
    roomiest_first = sorted(corridors, key=lambda corridor: -len(corridor.plain))
    for names in _teams(valuation):
        team = {name: counts[name] for name in names}
        bounds[names] = added_value(valuation, team)
        apart = set().union(*(valuation.rules.barred_neighbours[name] for name in names))
        concerned = apart.union(names)
        special = [corridor for corridor in corridors if not concerned.isdisjoint(named[corridor])]
        ordinary = [corridor for corridor in roomiest_first if corridor not in special]
        enough = special + _enough(ordinary, sum(team.values()), apart.isdisjoint(names))
        if not any(_may_fit(corridor, special, team) for corridor in enough):
            model = CorridorModel(valuation, enough, exact_ranges(team), fill=False)
            alone = model.maximise(model.value(), params.solver.name, solver_limits(params)).bound
            bounds[names] = min(bounds[names], alone)
    return bounds


def _teams(valuation: Valuation) -> list[Team]:
    team_of: dict[str, Team] = {name: (name,) for name in valuation.specialties}
    for first, second in valuation.together:
        team = tuple(sorted({*team_of[first], *team_of[second]}))
        team_of |= dict.fromkeys(team, team)
    return sorted(set(team_of.values()))


def _named_in(corridor: Corridor) -> frozenset[str]:
    """Find the specialties to which a corridor is more, or less, than its plain boxes."""
    groups = (names for names, _ in (*corridor.reserved, *corridor.vacancies))
    return corridor.fixed_presence.union(corridor.required, corridor.barred, *groups)


def _enough(ordinary: list[Corridor], boxes: int, may_merge: bool) -> list[Corridor]:
    """Keep as many of these corridors, the roomiest first, as a team alone could gain from.

    Where any two of its parts may merge, it keeps them apart only if they overfill the roomier of
    their corridors. So with 2n parts, it has more boxes than the 1st, 3rd, ... of them hold.
    """
    if may_merge:
        held = 0
        for place in range(0, len(ordinary), 2):
            held += len(ordinary[place].plain)
            if held >= boxes:
                return ordinary[: place + 1]
    return ordinary[: max(boxes, 1)]


def _may_fit(corridor: Corridor, corridors: list[Corridor], team: Mapping[str, int]) -> bool:
    """Tell whether the whole team may well fit here. If wrongly so, the bound is only looser."""
    fixed = sum(corridor.fixed[name] for name in team)
    if fixed < sum(other.fixed[name] for other in corridors for name in team):
        return False
    reserved = sum(len(boxes) for owners, boxes in corridor.reserved if set(owners) & set(team))
    return sum(team.values()) <= fixed + reserved + len(corridor.plain)
