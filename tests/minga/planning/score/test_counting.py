"""Each specialty is given as [blocks with one doctor, blocks with two, ...]."""

import itertools
import random
from collections import Counter

import pytest

from minga.domain import Specialty
from minga.errors import NoPlanError
from minga.ingest import read_hospital
from minga.params import Params, QuotaParams
from minga.planning.score import score
from tests.build import SAMPLE, box, doctor, hospital

METHODS = [{"method": "scoring"}] + [
    {"method": method, "adjustment": adjustment}
    for method in ("alpha", "blend")
    for adjustment in ("level", "sensitivity", "stack")
]


def staffed(boxes, specialties=(), relations=(), **crowdings):
    """`boxes` is a list of boxes, or a number of plain ones."""
    doctors = []
    for name, crowding in crowdings.items():
        at_once = [k for k, blocks in enumerate(crowding, start=1) for _ in range(blocks)]
        for k in range(len(crowding)):
            doctors.append(doctor(f"{name}{k}", name, [t for t, n in enumerate(at_once) if n > k]))
    return hospital(
        doctors, plain(boxes) if isinstance(boxes, int) else boxes, specialties, relations
    )


def plain(boxes):
    return [box(f"x{number}") for number in range(boxes)]


def quotas(case, **settings):
    return score(case, Params(quotas=QuotaParams(**settings)))


def counts(case, **settings):
    return list(quotas(case, **settings).counts.values())


def refusal(case):
    with pytest.raises(NoPlanError) as caught:
        quotas(case)
    assert caught.value.proven
    return "\n".join(caught.value.facts)


@pytest.mark.parametrize(
    ("boxes", "rescaled", "expected"),
    [(5, [1.6, 2.4, 1], [2, 2, 1]), (7, [2.4, 3.6, 1], [2, 4, 1]), (8, [3, 4, 1], [3, 4, 1])],
)
def test_scoring_rescales_in_proportion(boxes, rescaled, expected):
    # Scores 2, 3 and 1. C works alone and keeps 1. With 8 boxes B's 4.2 stops at its peak of 4.
    result = quotas(staffed(boxes, A=[1, 1, 1], B=[0, 1, 1, 1], C=[5]), method="scoring")
    assert [quota.score for quota in result.explanation] == [2, 3, 1]
    assert [quota.rescaled_score for quota in result.explanation] == rescaled
    assert list(result.counts.values()) == expected


def test_scoring_takes_procedures_off_the_peaks():
    # Both have three doctors in two blocks, but A's 3 procedures leave two, then one.
    doctors = [doctor(f"a{n}", "A", [16, 17], procedure_blocks=1) for n in range(3)]
    doctors += [doctor(f"b{n}", "B", [16, 17]) for n in range(3)]
    result = quotas(hospital(doctors, plain(4)), method="scoring")
    assert [quota.score for quota in result.explanation] == [1.5, 3]
    assert result.counts == {"A": 1, "B": 3}


def test_scoring_keeps_a_box_for_a_lone_doctor_while_there_are_enough():
    lone = [Specialty("B", min_boxes=0)]
    assert counts(staffed(3, lone, A=[0] * 8 + [1], B=[1]), method="scoring") == [2, 1]
    assert counts(staffed(1, lone, A=[0] * 8 + [1], B=[1]), method="scoring") == [1, 0]


@pytest.mark.parametrize(
    ("adjustment", "expected"),
    [("level", [2, 3, 3]), ("sensitivity", [3, 2, 3]), ("stack", [3, 3, 2])],
)
def test_each_adjustment_takes_a_box_from_a_different_specialty(adjustment, expected):
    # All stand at 3. Blocks at that level: 3, 4, 9. Levels at α − β = 0.7: 3, 2, 3.
    # Blocks above: 1, 3, 0.
    case = staffed(8, A=[1, 2, 3, 1], B=[10, 8, 4, 3], C=[1, 1, 9])
    assert counts(case, method="alpha", adjustment=adjustment) == expected


@pytest.mark.parametrize(
    ("adjustment", "expected"),
    [("level", [2, 1, 1]), ("sensitivity", [1, 2, 1]), ("stack", [1, 1, 2])],
)
def test_each_adjustment_gives_a_box_to_a_different_specialty(adjustment, expected):
    # All stand at 1. Blocks at the next level: 3, 0, 2. Levels at α + β = 0.9: 2, 4, 2.
    # Blocks above: 3, 2, 4.
    case = staffed(4, A=[12, 3], B=[8, 0, 0, 2], C=[16, 2, 2])
    assert counts(case, method="alpha", adjustment=adjustment) == expected


def test_level_takes_one_box_from_each_before_a_second():
    # Both stand at 3. A has the fewest blocks at levels 3 and 2, yet B loses the second box.
    case = staffed(4, A=[1, 1, 2], B=[1, 1, 9])
    assert counts(case, method="alpha", adjustment="level") == [2, 2]


def test_stack_grows_as_boxes_are_taken():
    # Stacks 0 and 0: A loses by name. Then 2 and 0: B. Then 2 and 9: A again.
    assert counts(staffed(3, A=[1, 1, 2], B=[1, 1, 9]), method="alpha") == [1, 2]


@pytest.mark.parametrize(
    ("share", "targets", "expected"),
    [(0, [4, 2], [4, 2]), (0.25, [3.75, 2.25], [4, 2]), (0.75, [3.25, 2.75], [3, 3])],
)
def test_the_blend_weighs_both_before_rounding(share, targets, expected):
    # Scores 2 and 2 rescale to 3 and 3. The α-levels are 4 and 2.
    result = quotas(staffed(6, A=[4, 0, 0, 2], B=[1, 8, 1]), scoring_share=share)
    assert [quota.target for quota in result.explanation] == targets
    assert list(result.counts.values()) == expected


@pytest.mark.parametrize("method", METHODS)
def test_ties_go_to_the_first_name(method):
    assert counts(staffed(3, A=[9, 1], B=[9, 1]), **method) == [2, 1]


@pytest.mark.parametrize("method", METHODS)
def test_no_box_goes_where_it_cannot_be_filled_while_another_is_short(method):
    specialties = [Specialty("A", needs_equipment=True), Specialty("D", min_boxes=0)]
    boxes = [box("e", equipped_for=("A",)), *plain(6)]
    case = staffed(boxes, specialties, A=[0, 0, 9], B=[0, 9], C=[20, 0, 0, 1])
    assert counts(case, **method) == [1, 2, 4, 0]


def test_spare_boxes_follow_the_peaks_and_avoid_exclusive_specialties():
    specialties = [Specialty("C", exclusive=True), Specialty("D", min_boxes=0)]
    result = quotas(staffed(11, specialties, A=[1], B=[1, 1, 1], C=[1, 1, 1]))
    assert result.counts == {"A": 2, "B": 6, "C": 3, "D": 0}
    assert result.explanation[1].reason == "all it can fill, and 3 that no other can use"


def test_an_exclusive_specialty_takes_what_no_other_may():
    specialties = [Specialty("A", exclusive=True), Specialty("B", max_boxes=1)]
    assert counts(staffed(4, specialties, A=[1], B=[1])) == [3, 1]


def test_together_and_stays_in_corridor_need_a_box():
    specialties = [Specialty(n, min_boxes=0, stays_in_corridor=n in "CD") for n in "BCD"]
    case = staffed(3, specialties, [("together", "A", "B")], A=[0, 0, 9], C=[9, 1])
    assert counts(case) == [1, 1, 1, 0]


def test_only_for_moves_boxes_to_those_it_admits():
    boxes = [box(f"o{n}", only_for=("B", "C")) for n in range(3)] + plain(1)
    result = quotas(staffed(boxes, A=[0, 0, 9], B=[9, 1], C=[9]))
    assert result.counts == {"A": 1, "B": 2, "C": 1}
    assert result.explanation[0].reason == "moved from its target by only_for"


def test_minimums_above_the_boxes_are_refused_with_the_figures():
    facts = refusal(staffed(3, [Specialty("A", min_boxes=3)], A=[1], B=[1]))
    assert "add up to 4, but the boxes open to them are 3" in facts
    assert "A must own at least 3 (min_boxes)" in facts


def test_minimums_that_only_for_shuts_out_are_refused():
    boxes = [box(f"o{n}", only_for=("C",)) for n in range(3)] + plain(1)
    facts = refusal(staffed(boxes, A=[1], B=[1], C=[1]))
    assert "add up to 2, but the boxes open to them are 1" in facts
    assert "C must" not in facts


def test_maximums_below_the_boxes_are_refused_with_the_figures():
    boxes = [box(f"o{n}", only_for=("A",)) for n in range(3)] + plain(1)
    facts = refusal(staffed(boxes, [Specialty("A", max_boxes=2)], A=[1], B=[1]))
    assert "add up to 2, but the boxes that no other specialty may own are 3" in facts
    assert "B may" not in facts


def test_fixed_boxes_above_the_maximum_are_refused():
    boxes = [box("a", owners=("A",)), box("b", equipped_for=("A",))]
    facts = refusal(staffed(boxes, [Specialty("A", max_boxes=1)], A=[1]))
    assert "A must own at least 2 (equipment or owners), but its max_boxes is 1" in facts


def test_a_shared_box_can_stand_in_for_a_box_of_ones_own():
    guest = [Specialty("B", min_boxes=0, stays_in_corridor=True)]
    assert "stays_in_corridor" in refusal(staffed(1, guest, A=[1], B=[1]))
    assert counts(staffed([box("x", max_owners=2)], guest, A=[1], B=[1])) == [1, 0]


def random_case(rng):
    names = "ABC"
    specialties = [
        Specialty(n, rng.choice([0, 0, 1, 2]), rng.choice([None, None, 1, 2, 3])) for n in names
    ]
    boxes = []
    for number in range(rng.randint(2, 6)):
        some = tuple(sorted(rng.sample(names, rng.randint(1, 2))))
        limit = rng.choice([{}, {}, {}, {"only_for": some}, {"owners": some[:1]}])
        boxes.append(box(f"x{number}", **limit))
    crowdings = {n: [rng.randint(1, 6) for _ in range(rng.randint(0, 4))] for n in names}
    return staffed(boxes, specialties, **crowdings), [len(crowdings[n]) for n in names]


def possible_counts(case):
    choices = [b.owners or b.only_for or "ABC" for b in case.boxes]
    return {
        tuple(owned[s.name] for s in case.specialties)
        for owned in map(Counter, itertools.product(*choices))
        if all(s.min_boxes <= owned[s.name] <= (s.max_boxes or 99) for s in case.specialties)
    }


def test_brute_force_agrees_on_what_is_possible_and_on_the_fewest_idle_boxes():
    rng = random.Random(0)
    outcomes = Counter()
    for _ in range(300):
        case, peaks = random_case(rng)
        possible = possible_counts(case)
        outcomes[bool(possible)] += 1
        if not possible:
            assert "quota" in refusal(case)
            continue
        idle = {c: sum(max(0, n - p) for n, p in zip(c, peaks, strict=True)) for c in possible}
        for method in METHODS:
            assert idle[tuple(counts(case, **method))] == min(idle.values())
    assert min(outcomes[True], outcomes[False]) > 50


def test_the_sample_resembles_table_6_3_of_the_thesis():
    # In the order of the names. The sample's timetables are synthetic, so the two differ a little.
    thesis = [4, 3, 3, 3, 5, 2, 4, 2, 2, 2, 1, 0, 3, 1, 2, 3, 4, 1, 3, 3, 1, 5, 2, 15, 4, 2]
    found = score(read_hospital(SAMPLE, Params()).hospital, Params()).counts
    differences = {name: abs(found[name] - n) for name, n in zip(found, thesis, strict=True)}
    assert sum(found.values()) == 80
    assert differences.pop("Salud Mental") <= 3
    assert max(differences.values()) <= 1
