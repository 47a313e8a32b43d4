"""A bound from fractions of procedures is tightened with whole ones."""

import pytest

import minga
from minga.questions.capacity.bounds import bound_boxes, tighter_bound
from minga.questions.capacity.crowds import BoxDemand
from tests.build import SAMPLE


@pytest.mark.slow
def test_the_sample_needs_a_box_more_than_fractions_of_procedures_would():
    """It has a plan in 64 boxes, and the prices prove that it has none in 62."""
    demand = BoxDemand(minga.read_hospital(SAMPLE), minga.Params())
    assert bound_boxes(demand).boxes == 62
    assert tighter_bound(demand, 62) == 63
