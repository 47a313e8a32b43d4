"""Each method, chosen by its setting."""

import pytest

import minga
from minga.domain import Specialty
from minga.params import validate_params
from tests.build import box, doctor, hospital


@pytest.mark.parametrize("method", ["lp", "lagrangian", "exact"])
def test_the_whole_model_hoards_and_each_bound_covers_it(method):
    """Derma needs no box, so Cardio takes both: 2,000, with 3 × 80 and 1 × 10 for the blocks."""
    doctors = [doctor("Ana", "Cardio", [16, 17, 18]), doctor("Beto", "Derma", [16])]
    specialties = [Specialty("Derma", min_boxes=0)]
    settings = {"corridors": {"method": "whole"}, "bounds": {"free_quotas": method}}
    plan = minga.plan(
        hospital(doctors, [box("A1"), box("A2")], specialties), validate_params(settings)
    )
    assert plan.verdict.value.total == 2250
    assert 2250 <= plan.bounds.free_quotas <= (2250 if method == "exact" else 2320)
