import pytest

from minga.planning.score.demand import Concurrency, demands
from tests.build import box, doctor, hospital


def test_counts_only_blocks_in_which_someone_works():
    # Monday: 16 has one doctor, 17 two and 18 one. Tuesday: 30 has one.
    doctors = [doctor("a", "A", [16, 17], [30]), doctor("b", "A", [17, 18])]
    concurrency = demands(hospital(doctors, [box("x1")]))["A"].available
    assert concurrency == Concurrency((3, 1))
    assert concurrency.mean == (3 * 1 + 1 * 2) / 4


@pytest.mark.parametrize(
    ("procedures", "left"),
    [(0, (4, 3, 2)), (1, (4, 4, 1)), (2, (4, 5)), (3, (5, 4)), (7, (9,)), (10, (6,)), (16, ())],
)
def test_procedures_take_the_busiest_blocks_first(procedures, left):
    assert Concurrency((4, 3, 2)).without(procedures) == Concurrency(left)


def test_a_doctor_who_always_works_alone_keeps_a_score_of_one():
    demand = demands(hospital([doctor("a", "A", [16, 17, 18], procedure_blocks=2)], [box("x1")]))
    assert demand["A"].consulting == Concurrency((3,))
    assert demand["A"].consultation_blocks == 1


def test_a_doctor_with_only_procedures_needs_no_box():
    doctors = [doctor("a", "A", [16], procedure_blocks=1), doctor("b", "A", [16])]
    assert demands(hospital(doctors, [box("x1")]))["A"].available.peak == 1


@pytest.mark.parametrize(
    ("share", "level"), [(-0.1, 0), (0.5, 1), (0.51, 2), (0.8, 2), (0.81, 3), (1, 3), (1.1, 3)]
)
def test_the_level_is_the_first_to_cover_the_share(share, level):
    # One box covers 5 of the 10 blocks, and two cover exactly 8.
    assert Concurrency((5, 3, 2)).level(share) == level
