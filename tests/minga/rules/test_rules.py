"""Each rule on a hospital small enough to solve by hand, with both solvers.

Layouts: a corridor of one box is worth 500. One of two boxes is worth 4 × 500 = 2,000 with one
owner, and 2 × 500 + 2 × 100 = 1,200 with two (1,500 if they are together).
Blocks: 50 + 30 = 80 at home, 10 + 30 = 40 next door, and 10 in another corridor.
"""

from dataclasses import dataclass, field

import pytest

import minga
from minga import rules
from minga.domain import Hospital, Pin, Specialty
from minga.errors import NoPlanError
from minga.params import Params, Rules, SolverParams
from minga.verifier import RULES
from tests.build import MON, box, doctor, hospital

NO_PLAN = None


@dataclass(frozen=True)
class Solved:
    total: float | None
    hospital: Hospital
    rules: Rules = field(default_factory=Rules)


def exactly(name, count, **details):
    return Specialty(name, min_boxes=count, max_boxes=count, **details)


def cardio(name, *days, **details):
    return doctor(name, "Cardio", *days, **details)


def two_corridors(*doctors, **details):
    """Cardio owns A1 and Derma owns B1: 1,000."""
    boxes = [box("A1", owners=("Cardio",)), box("B1", owners=("Derma",))]
    return hospital(doctors, boxes, [Specialty("Derma")], **details)


def with_neighbour(*doctors, specialties=(), **a2):
    """Cardio owns A1, Eye owns A2 and Derma owns B1: 1,200 + 500 = 1,700."""
    boxes = [box("A1", owners=("Cardio",)), box("A2", owners=("Eye",), **a2)]
    boxes.append(box("B1", owners=("Derma",)))
    return hospital(doctors, boxes, [Specialty("Derma"), Specialty("Eye"), *specialties])


def free_layout(**a1):
    """Cardio's two boxes fill corridor A and Eye has B1 (2,500), unless Eye must have A1 (1,700).
    Both doctors sit at home: 160."""
    doctors = [cardio("Ana", [16]), doctor("Bo", "Eye", [16])]
    boxes = [box("A1", **a1), box("A2"), box("B1")]
    return hospital(doctors, boxes, [exactly("Cardio", 2), exactly("Eye", 1)])


def one_box(*doctors):
    return hospital(doctors, [box("A1")])


AT_ONCE = (cardio("Ana", [16]), cardio("Bo", [16]))

# A case is named after its rule, and returns the hospital where the rule binds,
# then the nearest one where it does not.


def one_owner():
    """Bo is a guest in Cardio's box: 500 + 160 + 10. As a second owner's doctor he earns 80."""

    def clinic(*owners):
        doctors = [cardio("Ana", [16, 17]), doctor("Bo", "Derma", [], [16])]
        boxes = [box("A1", owners=owners, max_owners=max(1, len(owners)))]
        return hospital(doctors, boxes, [Specialty("Derma", min_boxes=0)])

    return Solved(670, clinic()), Solved(740, clinic("Cardio", "Derma"))


def quota_min():
    """Derma has no doctor but is owed a box: 1,200 + 80 + 40. Else Cardio has both: 2,000 + 160."""

    def clinic(derma):
        return hospital(AT_ONCE, [box("A1"), box("A2")], [derma])

    return Solved(1320, clinic(Specialty("Derma"))), Solved(2160, clinic(exactly("Derma", 0)))


def quota_max():
    """Cardio may own one box, so Derma takes the other: 1,200 + 80 + 40. Else 2,000 + 160."""

    def clinic(count):
        specialties = [exactly("Cardio", count), Specialty("Derma", min_boxes=0)]
        return hospital(AT_ONCE, [box("A1"), box("A2")], specialties)

    return Solved(1320, clinic(1)), Solved(2160, clinic(2))


def equipment_in_layout():
    return Solved(1700 + 160, free_layout(equipped_for=("Eye",))), Solved(2660, free_layout())


def equipment_in_agenda():
    """Two doctors at once, and one equipped box. If any box will do: 2,000 + 160."""

    def clinic(needs):
        boxes = [box("A1", equipped_for=("Cardio",)), box("A2")]
        return hospital(AT_ONCE, boxes, [Specialty("Cardio", needs_equipment=needs)])

    return Solved(NO_PLAN, clinic(True)), Solved(2160, clinic(False))


def only_for_in_layout():
    return Solved(1700 + 160, free_layout(only_for=("Eye",))), Solved(2660, free_layout())


def only_for_in_agenda():
    """The second doctor goes to B1 for 10, not next door for 40."""
    closed = with_neighbour(*AT_ONCE, only_for=("Eye",))
    return Solved(1700 + 80 + 10, closed), Solved(1700 + 80 + 40, with_neighbour(*AT_ONCE))


def features_of_a_doctor():
    """Ana needs the sink in B1: 10. If her own box has one too: 80."""

    def clinic(*in_a1):
        boxes = [box("A1", owners=("Cardio",), features=in_a1)]
        boxes.append(box("B1", owners=("Derma",), features=("sink",)))
        return hospital([cardio("Ana", [16], needs=("sink",))], boxes, [Specialty("Derma")])

    return Solved(1000 + 10, clinic()), Solved(1000 + 80, clinic("sink"))


def features_of_a_specialty_too():
    """Ana needs a hoist and Cardio a sink, so only a box with both will do: 2,000 + 80."""

    def clinic(*in_a2):
        boxes = [box("A1", features=("hoist",)), box("A2", features=in_a2)]
        needy = [Specialty("Cardio", needs=("sink",))]
        return hospital([cardio("Ana", [16], needs=("hoist",))], boxes, needy)

    return Solved(NO_PLAN, clinic("sink")), Solved(2080, clinic("hoist", "sink"))


def together():
    """They must split both corridors: 2 × 1,500 + 80. Merely affine, each fills one: 4,000 + 80."""

    def clinic(kind):
        boxes = [box("A1"), box("A2"), box("B1"), box("B2")]
        specialties = [exactly("Cardio", 2), exactly("Derma", 2)]
        return hospital([cardio("Ana", [16])], boxes, specialties, [(kind, "Cardio", "Derma")])

    return Solved(3080, clinic("together")), Solved(4080, clinic("affine"))


def apart_in_layout():
    """Each is owed a box, and there is one corridor. As neighbours: 1,200 + 80."""

    def clinic(*relations):
        boxes = [box("A1"), box("A2")]
        return hospital([cardio("Ana", [16])], boxes, [Specialty("Derma")], relations)

    off = Rules(apart_in_agenda=False)
    return Solved(NO_PLAN, clinic(("apart", "Cardio", "Derma")), off), Solved(1280, clinic(), off)


def apart_in_agenda():
    """The only other box is in Derma's corridor. With this half turned off: 1,000 + 80 + 10."""
    clinic = two_corridors(*AT_ONCE, relations=[("apart", "Cardio", "Derma")])
    return Solved(NO_PLAN, clinic), Solved(1090, clinic, Rules(apart_in_agenda=False))


def availability():
    """Ana's four blocks send Bo away: 320 + 30. Dropping her last two would pay: 160 + 240."""
    bo = cardio("Bo", [19, 20, 21])
    return (
        Solved(1000 + 350, two_corridors(cardio("Ana", [16, 17, 18, 19]), bo)),
        Solved(1000 + 400, two_corridors(cardio("Ana", [16, 17]), bo)),
    )


def around_bo(**ana):
    """Bo fits in the only box if Ana spends blocks 17 to 19 on procedures: 500 + 160 + 80."""
    return one_box(cardio("Ana", range(16, 21), **ana), cardio("Bo", [18]))


def procedures_mid_shift():
    return Solved(NO_PLAN, around_bo(procedure_blocks=2)), Solved(
        740, around_bo(procedure_blocks=3)
    )


def procedures_in_closed_blocks():
    return (
        Solved(NO_PLAN, around_bo(procedure_blocks=3, closed=[19])),
        Solved(740, around_bo(procedure_blocks=3, closed=[20])),
    )


def procedures_by_week():
    """One procedure a week costs one of Ana's four blocks, not one a day, and not none."""
    return (
        Solved(500 + 240, one_box(cardio("Ana", [16, 17], [16, 17], procedure_blocks=1))),
        Solved(500 + 320, one_box(cardio("Ana", [16, 17], [16, 17]))),
    )


def one_doctor():
    """Even with no setup, Bo must go to B1 (160 + 10) unless he comes after Ana (160 + 80)."""
    ana, no_setup = cardio("Ana", [16, 17]), Rules(setup_blocks=0)
    return (
        Solved(1170, two_corridors(ana, cardio("Bo", [17])), no_setup),
        Solved(1240, two_corridors(ana, cardio("Bo", [18])), no_setup),
    )


def setup_between_doctors():
    """Bo comes just as Ana leaves, so he goes to B1 (160 + 10). With no setup: 160 + 80."""
    clinic = two_corridors(cardio("Ana", [16, 17]), cardio("Bo", [18]))
    return Solved(1170, clinic), Solved(1240, clinic, Rules(setup_blocks=0))


def one_box_a_day():
    """Bo has A1 (240). Ana stays in B1 after her break (10 + 10), but not next day (10 + 80)."""
    bo = cardio("Bo", [16, 17, 18])
    return (
        Solved(1260, two_corridors(cardio("Ana", [16, 22]), bo)),
        Solved(1330, two_corridors(cardio("Ana", [16], [22]), bo)),
    )


def exclusive():
    """Eye's box next door is closed, so one doctor goes to B1 for 10. If Bo likes Eye: 35 + 30."""
    eye = [Specialty("Eye", exclusive=True)]
    fond = (cardio("Ana", [16]), cardio("Bo", [16], affinity=("Eye",)))
    return (
        Solved(1700 + 80 + 10, with_neighbour(*AT_ONCE, specialties=eye)),
        Solved(1700 + 80 + 65, with_neighbour(*fond, specialties=eye)),
    )


def stays_in_corridor():
    """Cardio takes both boxes of A and sends Cy to B1: 80 + 40 + 20. Else 80 + 10 + 160."""
    doctors = (*AT_ONCE, doctor("Cy", "Eye", [16, 17]))
    staying = [Specialty("Cardio", stays_in_corridor=True)]
    return (
        Solved(1700 + 140, with_neighbour(*doctors, specialties=staying)),
        Solved(1700 + 250, with_neighbour(*doctors)),
    )


def pin_of_a_doctor():
    """Ana is in B1 on Monday (10) and at home on Tuesday (80)."""
    ana = cardio("Ana", [16], [16])
    pinned = two_corridors(ana, pins=[Pin("Ana", "B1", MON)])
    return Solved(1090, pinned), Solved(1160, two_corridors(ana))


def pin_of_an_owner():
    return Solved(1700 + 160, free_layout(owners=("Eye",))), Solved(2660, free_layout())


CASES = {
    "one_owner": [one_owner],
    "quota": [quota_min, quota_max],
    "equipment": [equipment_in_layout, equipment_in_agenda],
    "only_for": [only_for_in_layout, only_for_in_agenda],
    "features": [features_of_a_doctor, features_of_a_specialty_too],
    "together": [together],
    "apart": [apart_in_layout, apart_in_agenda],
    "availability": [availability],
    "procedures": [procedures_mid_shift, procedures_in_closed_blocks, procedures_by_week],
    "one_doctor": [one_doctor],
    "setup": [setup_between_doctors],
    "one_box_a_day": [one_box_a_day],
    "exclusive": [exclusive],
    "stays_in_corridor": [stays_in_corridor],
    "pin": [pin_of_a_doctor, pin_of_an_owner],
}


def planned_total(solved, solver):
    params = Params(rules=solved.rules, solver=SolverParams(name=solver))
    try:
        plan = minga.plan(solved.hospital, params)
    except NoPlanError as refusal:
        assert refusal.proven
        return NO_PLAN
    assert plan.draft.solver == solver
    assert plan.verdict.violations == ()
    return plan.verdict.value.total


def test_every_rule_has_an_object_a_check_and_a_case():
    assert sorted(rule.name for rule in rules.RULES) == sorted(RULES) == sorted(CASES)
    assert all(CASES.values())


@pytest.mark.parametrize("solver", ["cplex", "highs"])
@pytest.mark.parametrize("case", [case for cases in CASES.values() for case in cases])
def test_the_rule_changes_the_best_plan(case, solver):
    binding, slack = case()
    assert binding.total != slack.total
    assert planned_total(binding, solver) == binding.total
    assert planned_total(slack, solver) == slack.total


@pytest.mark.slow
@pytest.mark.parametrize("method", ["exact", "greedy"])
@pytest.mark.parametrize("case", [case for cases in CASES.values() for case in cases])
def test_the_rule_holds_in_the_stage_one_of_a_real_hospital(case, method, full_size):
    """The counts, the annealing and the corridor model choose the layout, with no help from (P)."""
    for solved in case():
        params = Params(rules=solved.rules, corridors={"method": method})
        if solved.total is NO_PLAN:
            with pytest.raises(NoPlanError):
                minga.plan(solved.hospital, params)
        else:
            total = minga.plan(solved.hospital, params).verdict.value.total
            assert total == solved.total or (method == "greedy" and total < solved.total)
