import json
from dataclasses import replace

import pytest

import minga
from benchmarks.generate import generate, write_tables
from minga.domain import Doctor, Draft, Pin, Preassignment, Seat, Specialty, Week, Workday
from minga.flows import cli
from minga.params import Params
from minga.plan_io.writing import write_plan
from minga.questions.insights import PlanIndex, find_insights
from minga.questions.insights.findings import BoxMove, HoursSuggestion, Obstacle
from tests.build import MON, box, doctor, hospital

# X owns A1. D2 arrives in D1's setup block, so sits in Y's box B1, at 10 a block instead of 80.
SITE = hospital(
    [doctor("D1", "X", range(16, 20)), doctor("D2", "X", range(20, 26))],
    [box("A1"), box("B1"), box("B2")],
    [Specialty("Y"), Specialty("Z", exclusive=True)],
)
DRAFT = Draft(
    Preassignment({"A1": ("X",), "B1": ("Y",), "B2": ("Z",)}),
    (Seat("D1", MON, "A1", (16, 17, 18, 19)), Seat("D2", MON, "B1", tuple(range(20, 26)))),
    "highs",
)


def test_openings_allow_for_the_setup_on_both_sides():
    openings = find_insights(SITE, DRAFT, Params()).openings
    monday = [
        (o.start, o.end, o.box, o.match) for o in openings if (o.specialty, o.day) == ("X", 0)
    ]
    assert monday == [(16, 19, "B1", "floor"), (21, 36, "A1", "specialty")]


def test_only_the_boxes_near_home_are_worth_more_than_any_other():
    site, params = generate(1), Params()
    names = [specialty.name for specialty in site.specialties]
    owners = {room.name: (names[n // 3 % len(names)],) for n, room in enumerate(site.boxes)}
    index = PlanIndex(site, Draft(Preassignment(owners), (), "highs"), params)
    for person in site.doctors:
        better = {b.name for b in site.boxes if index.points(person, b) > params.values.other_box}
        assert index.near_home(person) == better


def test_an_away_day_names_the_holder_or_the_rule():
    (away_day,) = find_insights(SITE, DRAFT, Params()).away_days
    assert (away_day.doctor, away_day.obstacles) == ("D2", (Obstacle("A1", True, None, ("D1",)),))
    (pinned,) = find_insights(
        replace(SITE, pins=(Pin("D2", "B1", MON),)), DRAFT, Params()
    ).away_days
    assert pinned.obstacles == (Obstacle("A1", True, "pin", ()),)


def test_half_an_hour_later_gains_the_own_box():
    suggestion = HoursSuggestion(
        "D2",
        MON,
        30,
        tuple(range(20, 26)),
        tuple(range(21, 27)),
        (BoxMove("D2", "B1", "A1"),),
        6 * 70,
    )
    assert find_insights(SITE, DRAFT, Params()).suggestions == (suggestion,)


def test_where_the_week_leaves_no_room_to_slide_a_day_is_shortened():
    (suggestion,) = find_insights(replace(SITE, week=Week(end=26)), DRAFT, Params()).suggestions
    assert (len(suggestion.before) - len(suggestion.after), suggestion.gain) == (1, 6 * 70 - 80)


def test_the_verifier_accepts_a_doctor_in_each_opening_and_none_who_stays_longer(tmp_path):
    sizes = {"doctors": 20, "boxes": 12, "specialties": 5, "corridors": 2, "days": 2}
    plan = minga.plan(generate(1, **sizes, blocks_per_day=10), Params(solver={"effort": "quick"}))
    site, openings = plan.hospital, find_insights(plan.hospital, plan.draft, Params()).openings

    def is_valid(opening, end):
        blocks = tuple(range(opening.start, end))
        hired = Doctor("New", opening.specialty, (Workday(opening.day, blocks),))
        bigger = replace(site, doctors=(*site.doctors, hired))
        seats = (*plan.draft.agenda, Seat("New", opening.day, opening.box, blocks))
        write_plan(tmp_path, bigger, replace(plan.draft, agenda=seats), Params())
        return not minga.verify(tmp_path, bigger).violations

    bounded = [opening for opening in openings if opening.end < site.week.end]
    assert bounded
    assert all(is_valid(opening, opening.end) for opening in openings)
    assert not any(is_valid(opening, opening.end + 1) for opening in bounded)


@pytest.fixture
def workspace(tmp_path):
    (tmp_path / "params.yaml").write_text("")
    write_tables(SITE, tmp_path / "data/raw")
    write_plan(tmp_path / "data/plan", SITE, DRAFT, Params())
    return tmp_path


@pytest.mark.parametrize("shift", [["Mon", "14:00", "16:00"], ["lunes 14.00 a 15.45"]])
def test_fit_ranks_the_boxes_that_the_rules_allow(workspace, capsys, shift):
    assert cli.run(["fit", "x", *shift, "--json"], workspace) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["specialty"], answer["start"], answer["end"]) == ("X", "14:00", "16:00")
    assert [(fit["box"], fit["points"]) for fit in answer["boxes"]] == [("A1", 80), ("B1", 10)]


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["X"], 0, "Mon 10:30–18:00: A1, match specialty"),
        (["X", "Mon", "09:00-11:00"], 0, "No box is free"),
        (["W", "Mon", "09:00-11:00"], 2, "no specialty 'W'"),
        (["X", "Mon", "11:00", "09:00"], 2, "must end after it starts"),
        (["X", "Someday", "09:00-11:00"], 2, "write one of Mon"),
    ],
)
def test_fit_answers_in_words(workspace, capsys, arguments, status, said):
    assert cli.run(["fit", *arguments], workspace) == status
    assert said in "".join(capsys.readouterr())


def test_fit_refuses_a_plan_that_the_inputs_have_outrun(workspace, capsys):
    write_tables(
        replace(SITE, doctors=(*SITE.doctors, doctor("D3", "Y", [16]))), workspace / "data/raw"
    )
    assert cli.run(["fit", "X"], workspace) == 4
    assert "minga replan" in capsys.readouterr().err
