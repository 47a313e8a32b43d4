"""The tables give, for all doctors and boxes at once, what the rules give for one of each."""

from random import Random

import pytest

from minga.domain import Preassignment
from minga.rules import Ownership, Valuation
from minga.schedule import RuleTables
from tests.brute_force import random_hospital, random_shared_hospital


@pytest.mark.parametrize("draw", [random_hospital, random_shared_hospital])
@pytest.mark.parametrize("question", ["may_permit", "permits", "points"])
def test_a_table_holds_each_answer(draw, question):
    answers = set()
    for seed in range(150):
        (hospital, params), rng = draw(seed), Random(seed)
        names = [specialty.name for specialty in hospital.specialties]
        owners = {
            box.name: tuple(rng.sample(names, min(rng.randint(0, 2), len(names))))
            for box in hospital.boxes
        }
        valuation = Valuation(hospital, params)
        tables, ownership = RuleTables(valuation), Ownership(hospital, Preassignment(owners))
        ask = getattr(valuation if question == "points" else valuation.rules, question)
        expected = [[ask(d, box, ownership) for box in hospital.boxes] for d in tables.doctors]
        assert getattr(tables, question)(hospital.boxes, ownership).tolist() == expected
        answers.update(*expected)
    assert answers == ({10, 35, 40, 65, 80} if question == "points" else {False, True})
