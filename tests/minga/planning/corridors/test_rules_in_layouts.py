"""Each method of stage one keeps the rules by itself, with no later step to mend its result."""

import pytest

from minga.domain import Pin, Specialty
from minga.params import Params
from minga.planning.corridors.annealing import LayoutAnnealing
from minga.planning.corridors.corridor_data import list_corridors
from minga.planning.corridors.exact import divide_exactly
from minga.planning.corridors.faults import keeps_rules
from minga.rules import Valuation
from tests.build import MON, box, doctor, hospital

COUNTS = {"X": 2, "Y": 1, "Z": 1}
FREE = {"A": {"X": 2}, "B": {"Y": 1, "Z": 1}}
"""The best with no rule: X fills a corridor, for 2,000 + 1,200."""
SPLIT = {"A": {"X": 1, "Y": 1}, "B": {"X": 1, "Z": 1}}
"""Y has A1 or A2 and Z has B1, so X is split: 2 × 1,200."""


def clinic(a1=None, x=None, y=None, **tables):
    boxes = [box("A1", **a1 or {}), box("A2"), box("B1", owners=("Z",)), box("B2")]
    specialties = [Specialty("X", **x or {}), Specialty("Y", **y or {}), Specialty("Z")]
    doctors = [doctor("Ana", "X", [16]), doctor("Bo", "Y", [16])]
    return Valuation(hospital(doctors, boxes, specialties, **tables), Params())


BO_IN_A = [Pin("Bo", "A1", MON)]
FORCING_THE_SPLIT = {
    "equipment": clinic({"equipped_for": ("Y",)}),
    "only_for": clinic({"only_for": ("Y",)}),
    "together": clinic(relations=[("together", "X", "Z")]),
    "apart": clinic(relations=[("apart", "Y", "Z")]),
    "a fixed owner": clinic({"owners": ("Y",)}),
    "a pin and stays_in_corridor": clinic(y={"stays_in_corridor": True}, pins=BO_IN_A),
    "a pin and exclusive": clinic(x={"exclusive": True}, pins=BO_IN_A),
}
each_rule = pytest.mark.parametrize("valuation", FORCING_THE_SPLIT.values(), ids=FORCING_THE_SPLIT)


def best(valuation):
    return divide_exactly(valuation, list_corridors(valuation), COUNTS, Params()).corridor_counts


def annealed(valuation, start):
    return LayoutAnnealing(valuation, list_corridors(valuation)).run(start, 100, 60, [0])


def test_with_no_rule_nobody_is_split():
    assert best(clinic()) == annealed(clinic(), SPLIT) == FREE


@each_rule
def test_the_model_keeps_the_rule(valuation):
    assert best(valuation) == SPLIT


@each_rule
def test_the_annealing_keeps_the_rule_and_restores_it(valuation):
    assert annealed(valuation, SPLIT) == annealed(valuation, FREE) == SPLIT


@each_rule
def test_a_breach_is_seen(valuation):
    corridors = list_corridors(valuation)
    assert keeps_rules(valuation, corridors, SPLIT)
    assert not keeps_rules(valuation, corridors, FREE)
