import pytest

import minga
from minga.domain import Specialty
from minga.params import Params
from minga.planning.corridors.assign_boxes import corridor_counts_of, first_counts
from minga.planning.corridors.corridor_data import list_corridors
from minga.planning.corridors.distribution import distribute
from minga.planning.corridors.exact import divide_exactly
from minga.planning.score import score
from minga.rules.valuation import Valuation
from tests.build import SAMPLE, box, doctor, hospital

GREEDY = Params(corridors={"method": "greedy"})


def site(sizes, relations=()):
    boxes = [box(f"{name}{n}") for name, size in sizes.items() for n in range(size)]
    # A long week keeps the hospital from counting as tiny, where (P) would choose the layout.
    doctors = [doctor("D1", "X", *[range(16, 36)] * 5)]
    return hospital(doctors, boxes, map(Specialty, "XYZ"), relations)


def corridor_counts(place, counts, params):
    layouts = distribute(place, counts, params)
    return corridor_counts_of(Valuation(place, params), layouts.candidates[0]), layouts.notes


def test_greedy_splits_a_specialty_where_the_exact_model_need_not():
    place, counts = site({"A": 2, "B": 4}), {"X": 3, "Y": 2, "Z": 1}
    assert corridor_counts(place, counts, GREEDY) == (
        {"A": {"X": 2}, "B": {"X": 1, "Y": 2, "Z": 1}},
        (),
    )
    assert corridor_counts(place, counts, Params()) == ({"A": {"Y": 2}, "B": {"X": 3, "Z": 1}}, ())


def test_greedy_gives_way_to_the_exact_model_when_it_breaks_together():
    place = site({"A": 2, "B": 3}, [("together", "X", "Y")])
    found, notes = corridor_counts(place, {"X": 2, "Y": 1, "Z": 2}, GREEDY)
    assert found == {"A": {"Z": 2}, "B": {"X": 2, "Y": 1}}
    assert "greedy distribution broke a rule" in notes[0]


def test_counts_that_no_layout_fits_move_by_the_fewest_boxes():
    # X and Y need a corridor each, and neither corridor has four boxes.
    place = site({"A": 3, "B": 3}, [("apart", "X", "Y")])
    layouts = distribute(place, {"X": 4, "Y": 1, "Z": 1}, Params())
    assert first_counts(place, layouts.candidates[0])["X"] == 3
    assert "X 4 → 3" in layouts.notes[0]


def test_rules_on_ownership_that_contradict_each_other_prove_there_is_no_plan():
    with pytest.raises(minga.NoPlanError) as raised:
        distribute(site({"A": 3}, [("apart", "X", "Y")]), {"X": 1, "Y": 1, "Z": 1}, Params())
    assert raised.value.proven


@pytest.mark.slow
def test_both_solvers_reach_one_value_on_the_sample_and_greedy_no_more():
    sample = minga.read_hospital(SAMPLE)
    counts, valuation = score(sample, Params()).counts, Valuation(sample, Params())
    corridors = list_corridors(valuation)
    cplex, highs = (
        sum(map(valuation.corridor_value, found.corridor_counts.values()))
        for name in ("cplex", "highs")
        for found in [divide_exactly(valuation, corridors, counts, Params(solver={"name": name}))]
    )
    greedy = valuation.preassignment_value(distribute(sample, counts, GREEDY).candidates[0])
    assert cplex == highs >= greedy
