"""Which unused boxes are kept as spares. In each case, the order of names would choose wrongly."""

import minga
from minga.questions.capacity.closing import choose_spare
from minga.questions.capacity.crowds import BoxDemand
from tests.build import box, doctor, hospital


def spare_among(unused, boxes):
    staff = [doctor("Ana", "Eye", [16], needs=("sink",)), doctor("Bea", "Eye", [20])]
    params = minga.Params(capacity={"spare_boxes": 1})
    return choose_spare(BoxDemand(hospital(staff, boxes), params), unused)


def with_sink(*names):
    return [box(name, features=("sink",)) for name in names]


def test_a_spare_is_in_a_corridor_that_stays_open_though_fewer_could_use_it():
    assert spare_among(["A1", "B2"], [*with_sink("A1", "B1"), box("B2")]) == ("B2",)


def test_if_a_corridor_must_stay_open_for_a_spare_it_is_the_smallest():
    assert spare_among(["A1", "A2", "B1"], with_sink("A1", "A2", "B1", "C1")) == ("B1",)


def test_among_open_corridors_of_any_size_a_spare_is_the_box_that_most_could_use():
    boxes = [box("A1"), box("A2"), *with_sink("B1", "B2", "B3")]
    assert spare_among(["A2", "B3"], boxes) == ("B3",)
