"""The annealing and the team bound, on hospitals too large to work out by hand."""

from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.generate import generate
from minga.domain import Specialty
from minga.params import Params
from minga.planning.corridors import (
    CorridorModel,
    divide_counts,
    division,
    exact_ranges,
    exchanges,
    list_corridors,
    team_bound,
)
from minga.planning.corridors.annealing import LayoutAnnealing
from minga.planning.corridors.campus import improve_in_parts
from minga.planning.corridors.corridor_data import layout_value
from minga.planning.corridors.crowding import estimate_losses
from minga.planning.corridors.exact import divide_exactly
from minga.planning.corridors.faults import keeps_rules
from minga.planning.corridors.greedy import greedy_corridor_counts
from minga.planning.corridors.team_bound import bounds_by_team
from minga.planning.score import score
from minga.rules import Valuation
from minga.solvers import SolverLimits
from tests.brute_force import random_hospital
from tests.build import box, doctor, hospital

PARAMS = Params()


def stage_one(place, params=PARAMS):
    valuation = Valuation(place, params)
    return valuation, list_corridors(valuation), score(place, params).counts


def six_corridors(seed):
    return generate(seed, doctors=60, boxes=40, specialties=11, corridors=6, days=2)


def totals(corridor_counts):
    return sum(map(Counter, corridor_counts.values()), Counter())


def test_compiled_and_interpreted_give_the_same_layout(monkeypatch):
    place = six_corridors(0)
    place = replace(
        place,
        boxes=tuple(replace(b, features=("sink",) * (n % 2)) for n, b in enumerate(place.boxes)),
        doctors=tuple(replace(d, needs=("sink",) * (n % 2)) for n, d in enumerate(place.doctors)),
    )
    valuation, corridors, counts = stage_one(place)
    start = greedy_corridor_counts(valuation, corridors, counts)
    estimate = estimate_losses(valuation, corridors, counts, 1)
    annealing = LayoutAnnealing(valuation, corridors)
    compiled = annealing.run(start, 40, 200, [0], estimate)
    monkeypatch.setattr(exchanges, "anneal", exchanges.anneal.interpreted)
    assert annealing.run(start, 40, 200, [0], estimate) == compiled != start
    assert estimate.suitable.size


def test_the_annealing_finds_the_exact_models_optimum_under_random_rules():
    solved = 0
    for place, params in map(random_hospital, range(120)):
        valuation = Valuation(place, params)
        corridors, counts = list_corridors(valuation), dict.fromkeys(valuation.specialties, 0)
        for index, room in enumerate(place.boxes):
            owners = valuation.rules.possible_first_owners(room)
            counts[owners[index % len(owners)]] += 1
        best = divide_exactly(valuation, corridors, counts, params)
        start = greedy_corridor_counts(valuation, corridors, counts)
        found = LayoutAnnealing(valuation, corridors).run(start, 500, 400, [0])
        assert keeps_rules(valuation, corridors, found) == bool(best.corridor_counts)
        if best.corridor_counts and len(corridors) > 1:
            assert layout_value(valuation, found) == pytest.approx(best.bound)
            solved += 1
    assert solved > 20


def test_specialties_that_peak_together_are_put_in_different_corridors():
    """Each has one box and two doctors: W and X in the morning, Y and Z in the afternoon."""
    hours = {"W": range(16, 22), "X": range(16, 22), "Y": range(26, 32), "Z": range(26, 32)}
    doctors = [doctor(f"{name}{n}", name, hours[name]) for name in hours for n in (1, 2)]
    place = hospital(doctors, map(box, ("A1", "A2", "B1", "B2")))
    valuation, corridors, counts = stage_one(place)
    start = {"A": {"W": 1, "X": 1}, "B": {"Y": 1, "Z": 1}}
    estimate = estimate_losses(valuation, corridors, counts, 0)
    found = LayoutAnnealing(valuation, corridors).run(start, 50, 10, [0], estimate)
    assert [len({"W", "X"} & set(owned)) for owned in found.values()] == [1, 1]


@pytest.mark.parametrize("seed", range(4))
def test_halves_keep_the_rules_and_the_counts(seed):
    valuation, corridors, counts = stage_one(six_corridors(seed))
    annealing = LayoutAnnealing(valuation, corridors)
    start = annealing.run(greedy_corridor_counts(valuation, corridors, counts), 1000, 400, [0])
    estimate = estimate_losses(valuation, corridors, counts, 1)
    found = annealing.run_in_halves(start, 500, 120, seed, estimate)
    assert keeps_rules(valuation, corridors, found)
    assert totals(found) == Counter(counts)


@pytest.mark.parametrize("seed", range(3))
def test_every_way_to_divide_the_counts_reaches_the_optimum(seed, monkeypatch):
    valuation, corridors, counts = stage_one(six_corridors(seed))
    best = divide_exactly(valuation, corridors, counts, PARAMS).bound
    monkeypatch.setattr(division, "QUICK_BINARIES", 0)
    annealed = divide_counts(valuation, corridors, counts, PARAMS)
    assert layout_value(valuation, annealed.corridor_counts) == pytest.approx(best)
    assert annealed.bound == pytest.approx(best)

    greedy = greedy_corridor_counts(valuation, corridors, counts)
    by_team = bounds_by_team(valuation, corridors, counts, PARAMS)
    in_parts = improve_in_parts(valuation, corridors, greedy, by_team, PARAMS)
    assert keeps_rules(valuation, corridors, in_parts)
    assert layout_value(valuation, in_parts) >= 0.98 * best > layout_value(valuation, greedy)


@pytest.mark.parametrize("relation", [(), [("apart", "X", "Z")]])
@pytest.mark.parametrize("count", [1, 3, 6])
def test_the_team_bound_loses_nothing_by_leaving_small_corridors_out(count, relation):
    sizes = dict(zip("ABCDEFGH", (2, 4, 3, 1, 4, 2, 3, 1), strict=True))
    boxes = [box(f"{name}{n}") for name, size in sizes.items() for n in range(size)]
    relations = [("together", "X", "Y"), ("together", "Y", "Z"), *relation]
    place = hospital([doctor("Ana", "X", [16])], boxes, map(Specialty, "XYZ"), relations)
    valuation, counts = Valuation(place, PARAMS), {"X": count, "Y": 3, "Z": 2}
    corridors = list_corridors(valuation)
    model = CorridorModel(valuation, corridors, exact_ranges(counts), fill=False)
    alone = model.maximise(model.value(), "auto", SolverLimits(10**6)).value
    base = 100 * sum(size**2 for size in sizes.values())
    assert team_bound(valuation, corridors, counts, PARAMS) == pytest.approx(base + alone)
