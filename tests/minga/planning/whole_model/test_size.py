"""The counted size of (P), and the refusal that rests on it."""

from dataclasses import replace

import pyomo.environ as pyo
import pytest
from pyomo.repn import generate_standard_repn

import minga
from benchmarks.generate import generate
from minga.errors import UsageError
from minga.params import Params, validate_params
from minga.planning.whole_model.bound import thesis_bound
from minga.planning.whole_model.model import WholeModel
from minga.planning.whole_model.size import whole_model_size
from minga.planning.whole_model.solve import solve_whole_model
from minga.solvers.memory import ModelSize, require_memory
from tests.brute_force import random_hospital
from tests.build import SAMPLE


def built_size(hospital, params):
    whole = WholeModel(hospital, params)
    whole.value()
    rows = list(whole.model.component_data_objects(pyo.Constraint))
    nonzeros = sum(len(generate_standard_repn(row.body).linear_vars) for row in rows)
    return ModelSize(whole.model.nvariables(), len(rows), nonzeros, len(whole.model.binaries))


def test_the_count_is_that_of_the_built_model():
    cases = [random_hospital(seed) for seed in range(60)]
    larger = generate(1, doctors=15, boxes=9, specialties=4, corridors=2, days=3, blocks_per_day=4)
    two = tuple(specialty.name for specialty in larger.specialties[:2])
    shared = (replace(larger.boxes[0], owners=two, max_owners=2), *larger.boxes[1:])
    cases += [(larger, Params()), (replace(larger, boxes=shared), Params())]
    for hospital, params in cases:
        assert whole_model_size(hospital, params) == built_size(hospital, params)


@pytest.mark.parametrize("method", ["whole", "lp", "lagrangian", "exact"])
def test_the_sample_is_refused_before_anything_is_built(method, monkeypatch):
    monkeypatch.delattr(WholeModel, "one_owner")
    hospital = minga.read_hospital(SAMPLE)
    with pytest.raises(UsageError) as refusal:
        if method == "whole":
            solve_whole_model(hospital, Params())
        else:
            thesis_bound(hospital, 0, validate_params({"bounds": {"free_quotas": method}}))
    size = whole_model_size(hospital, Params())
    for fact in (
        f": {method} would have {size.variables:,} variables",
        f"{size.constraints:,} constraints",
        f"{size.nonzeros:,} nonzeros",
        f"{size.gigabytes:.2f} GB",
        "solver.memory_gb allows 4.",
    ):
        assert fact in str(refusal.value)


def test_the_setting_moves_the_limit():
    size = ModelSize(10**6, 10**6, 10**7)
    enough, short = (
        validate_params({"solver": {"memory_gb": size.gigabytes + spare}}) for spare in (0, -0.1)
    )
    require_memory("It", size, enough)
    with pytest.raises(UsageError, match="It would have 1,000,000 variables"):
        require_memory("It", size, short)
