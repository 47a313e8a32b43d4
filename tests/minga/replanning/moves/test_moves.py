"""Planning from a baseline. A block at home is worth 80, and 40 in a neighbour's box."""

from dataclasses import replace

import pytest

import minga
from benchmarks.generate import generate
from benchmarks.generate.dates import with_dates
from minga.domain import Baseline, Draft, Pin, Preassignment, Seat, Specialty, Week
from minga.questions.proposal import OwnerMove, Standing, build_proposal
from minga.replanning.moves import alternatives, exact, improvement
from minga.replanning.moves.priced_plan import PricedPlan
from minga.report import describe_summary
from minga.schedule import list_seats
from minga.verifier import verify_draft
from tests.build import MON, box, doctor, hospital

SHIFT = tuple(range(16, 20))


@pytest.fixture(params=["exact", "search"])
def each_method(request, monkeypatch):
    if request.param == "search":  # As in a hospital of real size.
        monkeypatch.setattr(exact, "MOST_TO_OPTIMISE", 0)


def costs(**moves):
    return minga.Params(moves=moves)


def today(owners, seats, specialties=(), relations=()):
    """Each doctor, whose name begins with their specialty, works one Monday shift in a box."""
    site = hospital(
        [doctor(name, name[0], SHIFT) for name in seats], map(box, owners), specialties, relations
    )
    layout = Preassignment({name: tuple(some) for name, some in owners.items()})
    agenda = tuple(Seat(name, MON, place, SHIFT) for name, place in sorted(seats.items()))
    return Baseline("today", site, layout, agenda)


def owners_of(plan):
    return {name: "".join(some) for name, some in plan.draft.preassignment.owners.items()}


def boxes_of(plan):
    return {seat.doctor: seat.box for seat in plan.draft.agenda}


AWAY = today(
    {"A1": "X", "A2": "Y", "A3": "Y"}, {"X1": "A2", "Y1": "A3"}, [Specialty("X", max_boxes=1)]
)
CROWDED = today(
    {"A1": "X", "A2": "Y", "A3": "Y", "A4": "Y", "A5": "Y"},
    {"X1": "A1", "X2": "A4", "X3": "A5", "Y1": "A2"},
)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(("day_cost", "place"), [(159, "A1"), (160, "A2")])
def test_a_doctor_goes_home_only_for_more_than_the_price(day_cost, place):
    """Four blocks gain 160."""
    plan = minga.plan(AWAY.hospital, costs(day_cost=day_cost), AWAY)
    assert boxes_of(plan) == {"X1": place, "Y1": "A3"}
    moved = int(place == "A1")
    assert plan.summary["moves"] == {
        "from": "today",
        "boxes": 0,
        "doctor_days": moved,
        "doctors": moved,
    }
    assert plan.summary["price_of_staying"]["value"] == 160 * (1 - moved)
    assert "replan" not in plan.summary


def test_the_terminal_says_how_much_of_the_gap_is_the_price_of_staying():
    """The plan is worth 2,900 + 480, and its bound is 160 more."""
    text = describe_summary(minga.plan(AWAY.hospital, costs(), AWAY).summary)
    assert "of the 4.52% gap, at least 4.52% (160 in value)" in text


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("moves", "gained"),
    [({"box_cost": 159}, 2), ({"box_cost": 160}, 0), ({"box_cost": 0, "most_boxes": 1}, 1)],
)
def test_a_count_follows_the_agenda_and_the_box_that_changes_is_the_one_in_use(moves, gained):
    """Each box gains the agenda 160, though the first costs the pre-assignment 1,600."""
    plan = minga.plan(CROWDED.hospital, costs(**moves), CROWDED)
    changed = CROWDED.changed_boxes(plan.draft.preassignment)
    assert len(changed) == gained
    assert set(changed) <= {"A4", "A5"}
    assert plan.draft.agenda == CROWDED.agenda


def test_the_proposal_sets_today_beside_the_plan(monkeypatch):
    monkeypatch.setattr(exact, "MOST_TO_OPTIMISE", 0)
    proposal = build_proposal(
        minga.plan(CROWDED.hospital, costs(box_cost=100, most_boxes=1), CROWDED)
    )
    assert proposal.today.match_hours["specialty"] == 4
    assert proposal.proposed.match_hours["specialty"] == 6
    assert proposal.box_moves == (OwnerMove("A4", "Y", "X", 2),)
    assert proposal.specialties["X"] == (Standing(1, 6, 2), Standing(2, 6, 4))
    points = [(point.kind, point.boxes, point.hours_at_home) for point in proposal.alternatives]
    assert points == [("fewest", 0, 4), ("plan", 1, 6), ("further", 2, 8), ("free", 2, 8)]


def test_an_adopted_plan_stays_until_something_changes_though_a_move_would_pay():
    params = costs(day_cost=0)
    adopted = minga.adopt(AWAY.hospital, params, baseline=AWAY)
    assert adopted.draft.agenda == AWAY.agenda
    settled = adopted.as_baseline()
    same = params.model_copy(update={"language": "es"})
    assert minga.plan(AWAY.hospital, same, settled).draft.agenda == AWAY.agenda
    assert boxes_of(minga.plan(AWAY.hospital, costs(day_cost=1), settled))["X1"] == "A1"


def test_a_plan_that_breaks_a_rule_is_not_adopted():
    clash = today({"A1": "X", "A2": "Y"}, {"X1": "A1", "Y1": "A1"})
    with pytest.raises(minga.VerificationError, match="X1 and Y1 are both in box A1"):
        minga.adopt(clash.hospital, baseline=clash)


@pytest.mark.usefixtures("each_method")
def test_specialties_and_boxes_may_come_and_go():
    before = today(
        {"A1": "X", "A2": "Y", "A3": "Z", "A4": "X"}, {"X1": "A4", "Y1": "A2", "Z1": "A3"}
    )
    staff = [doctor(name, name[0], SHIFT) for name in ("V1", "W1", "X1", "Y1")]
    plan = minga.plan(hospital(staff, map(box, ["A1", "A2", "A3", "A5"])), costs(), before)
    owners = owners_of(plan)
    assert (owners["A1"], owners["A2"], {owners["A3"], owners["A5"]}) == ("X", "Y", {"V", "W"})
    assert plan.summary["moves"] == {"from": "today", "boxes": 1, "doctor_days": 1, "doctors": 1}
    assert plan.draft.moves.hours_bought == {"A3": None}


@pytest.mark.usefixtures("each_method")
def test_people_keep_their_boxes_when_the_length_of_a_block_changes():
    staff = [doctor(name, name[0], range(32, 40)) for name in ("X1", "Y1")]
    site = replace(
        AWAY.hospital, doctors=tuple(staff), week=Week(start=32, end=72, block_minutes=15)
    )
    plan = minga.plan(site, costs(day_cost=1000), AWAY)
    assert boxes_of(plan) == {"X1": "A2", "Y1": "A3"}
    assert plan.changes.days == ()


@pytest.mark.usefixtures("each_method")
def test_a_shared_box_keeps_its_further_owner_and_an_idle_vacancy_is_filled():
    before = today({"A1": "XY", "A2": "Y", "A3": "Y"}, {"X1": "A2", "Y1": "A1"})
    site = replace(before.hospital, boxes=tuple(box(n, max_owners=2) for n in ("A1", "A2", "A3")))
    plan = minga.plan(site, costs(), before)
    assert owners_of(plan) == {"A1": "XY", "A2": "YX", "A3": "Y"}
    assert plan.draft.agenda == before.agenda


def test_a_partial_plan_keeps_those_who_are_seated():
    before = today({"A1": "X", "A2": "Y"}, {"X2": "A1", "Y1": "A2"})
    site = replace(before.hospital, doctors=(doctor("X1", "X", SHIFT), *before.hospital.doctors))
    plan = minga.plan(site, minga.Params(agenda={"partial": True}), before)
    assert boxes_of(plan) == {"X1": None, "X2": "A1", "Y1": "A2"}


def test_owners_change_where_nothing_else_seats_everyone(monkeypatch):
    """Y's boxes become closed to X. The whole model is kept out, as in a large hospital."""
    monkeypatch.setattr("minga.planning.corridors.whole_model.MOST_TO_DECIDE", 0)
    monkeypatch.setattr(exact, "MOST_TO_OPTIMISE", 0)
    site = replace(CROWDED.hospital, specialties=(Specialty("X"), Specialty("Y", exclusive=True)))
    plan = minga.plan(site, costs(), CROWDED)
    assert CROWDED.changed_boxes(plan.draft.preassignment) == ["A4", "A5"]
    assert plan.draft.agenda == CROWDED.agenda
    with pytest.raises(
        minga.NoPlanError, match=r"(?s)most_boxes is 1.*Raise moves\.most_boxes to 2"
    ):
        minga.plan(site, costs(most_boxes=1), CROWDED)


def test_a_pin_into_an_exclusive_box_changes_that_box_alone():
    rules = [Specialty("Y", exclusive=True)]
    before = today({"A1": "X", "A2": "Y", "A3": "Y"}, {"X1": "A1", "Y1": "A2"}, rules)
    plan = minga.plan(replace(before.hospital, pins=(Pin("X1", "A3", MON),)), costs(), before)
    assert owners_of(plan) == {"A1": "X", "A2": "Y", "A3": "X"}


def test_each_alternative_is_a_valid_plan_with_the_verifiers_figures(monkeypatch):
    params = minga.Params(solver={"effort": "quick"}, moves={"box_cost": 400})
    size = {"doctors": 24, "boxes": 16, "specialties": 5, "corridors": 2}
    before = minga.plan(generate(1, **size), params).as_baseline()
    other = generate(2, **size)  # Other staff, in the same building.
    free = tuple(Specialty(specialty.name) for specialty in other.specialties)
    site = replace(before.hospital, doctors=other.doctors, specialties=free)
    describe, kinds = alternatives.describe, set()

    def verified(plan, kind):
        point = describe(plan, kind)
        verdict = verify_draft(site, Draft(plan.layout, list_seats(plan.schedule), "highs"), params)
        assert verdict.violations == ()
        figures = verdict.value.agenda, verdict.value.total, verdict.match_hours["specialty"]
        assert (point.agenda, point.total, point.hours_at_home) == pytest.approx(figures)
        kinds.add(kind)
        return point

    for module in (alternatives, improvement):
        monkeypatch.setattr(module, "describe", verified)
    plan = minga.plan(site, params, before)
    assert kinds >= {"fewest", "step", "plan", "free"}
    assert plan.summary["price_of_staying"]["gap"] <= plan.summary["gap"]["total"]


def test_where_no_near_layout_is_found_a_blank_plan_shows_the_way(monkeypatch):
    monkeypatch.setattr("minga.planning.corridors.whole_model.MOST_TO_DECIDE", 0)
    monkeypatch.setattr("minga.planning.corridors.fallback.layout_with_capacity", lambda *_: None)
    site = replace(CROWDED.hospital, specialties=(Specialty("X"), Specialty("Y", exclusive=True)))
    assert minga.plan(site, costs(), CROWDED).draft.agenda == CROWDED.agenda


def test_a_procedure_edited_into_a_closed_block_is_not_kept(monkeypatch):
    monkeypatch.setattr("minga.replanning.repair.local_repair.MOST_FOR_ONE_MIP", 0)
    person = doctor("X1", "X", SHIFT, closed=[16], procedure_blocks=1)
    site = hospital([person, doctor("X2", "X", [14, 15])], [box("A1")])
    seats = Seat("X1", MON, "A1", (17, 18, 19), (16,)), Seat("X2", MON, "A1", (14, 15))
    edited = Baseline("edited", site, Preassignment({"A1": ("X",)}), seats, source="plan")
    plan = minga.replan(site, minga.Params(agenda={"partial": True}), baseline=edited)
    assert 16 not in plan.draft.agenda[0].procedures


def test_a_hospital_with_dates_keeps_its_plan_when_a_doctor_leaves():
    params = minga.Params(solver={"effort": "quick"})
    site = with_dates(generate(1, doctors=14, boxes=10, specialties=3, corridors=2), 1)
    before = minga.plan(site, params).as_baseline()
    dear = params.model_copy(update={"moves": costs(day_cost=1e5, box_cost=1e5).moves})
    plan = minga.plan(replace(site, doctors=site.doctors[1:]), dear, before)
    boxes = {seat.key: seat.box for seat in before.agenda}
    assert all(seat.box == boxes[seat.key] for seat in plan.draft.agenda)


@pytest.mark.parametrize(
    "change",
    [{"A2": ("X",)}, {"A1": ("Y",), "A2": ("X",)}, {"A2": ("X",), "B1": ("Y",), "A3": ("X",)}],
)
def test_the_gain_of_new_owners_is_the_rise_in_the_layouts_value(change):
    owners = {"A1": "X", "A2": "Y", "A3": "Z", "B1": "X", "B2": "Y"}
    old = today(owners, {"X1": "A1", "Y1": "A2", "Z1": "A3"}, relations=[("together", "X", "Z")])
    plan = PricedPlan(old.hospital, old.preassignment, old.agenda, old, minga.Params())
    value = plan.valuation.preassignment_value
    after = Preassignment({**old.preassignment.owners, **change})
    assert plan.layout_gain(change) == value(after) - value(old.preassignment)


def test_a_pinned_doctor_stays_when_a_better_box_changes_owner():
    old = today({"A1": "Y", "A2": "Y", "A3": "X"}, {"X1": "A1", "X2": "A3", "Y1": "A2"})
    site = replace(old.hospital, pins=(Pin("X1", "A1", MON),))
    plan = PricedPlan(site, old.preassignment, old.agenda, old, costs(day_cost=0, box_cost=0))
    plan.change_owners({"A2": ("X",)})
    assert list_seats(plan.schedule)[0] == Seat("X1", MON, "A1", SHIFT)
