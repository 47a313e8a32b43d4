"""The diary of small standing plans, each checked by the verifier too."""

from dataclasses import replace
from datetime import date
from itertools import combinations, product
from random import Random

import pytest

import minga
from minga.domain import Pin, PreviousPlan, Recurrence, Seat, Workday, for_year
from minga.errors import ClosureError, UsageError
from minga.params import Params
from minga.replanning.diary import previous_plan
from minga.report import describe_summary
from tests.build import box
from tests.minga.replanning.diary.clinic import (
    AFTERNOON,
    MARCH_1,
    MARCH_8,
    MARCH_15,
    MORNING,
    PARAMS,
    PARTIAL,
    absent,
    boxes_on,
    closed,
    csv_rows,
    interrupted,
    standing,
    verified_diary,
)

OWNERS = {"A1": "eyes", "A2": "eyes", "A3": "skin", "B1": "skin"}
BOXES = [box("A1", features=("sink",)), box("A2", features=("sink",)), box("A3"), box("B1")]
SINK = {"needs": ("sink",)}
PAIR = standing({"Ana": ("eyes", MORNING, "A1"), "Bo": ("eyes", MORNING, "A2")}, OWNERS, BOXES)
NEEDY = standing(
    {"Ana": ("eyes", MORNING, "A1", SINK), "Bo": ("eyes", MORNING, "A2")}, OWNERS, BOXES
)


@pytest.mark.parametrize(("year", "mondays"), [(2026, 52), (2027, 52), (2024, 53), (2028, 52)])
def test_it_has_each_date_of_the_year_but_the_holidays(tmp_path, year, mondays):
    first = date.fromisocalendar(year, 10, 1)
    params = Params.model_validate(
        {"year": year, "holidays": {"country": "none", "closed": [first]}}
    )
    verified_diary(tmp_path, PAIR, params=params)
    dates = [row["date"] for row in csv_rows(tmp_path / "diary.csv") if row["doctor"] == "Ana"]
    assert (len(set(dates)), dates, str(first) in dates) == (mondays - 1, sorted(dates), False)


def test_rows_that_meet_on_a_date_make_one_run(tmp_path):
    site, draft = standing({"Ana": ("eyes", MORNING, "A1")}, dict.fromkeys(OWNERS, "eyes"), BOXES)
    first = Recurrence("1st")
    ana = replace(
        site.doctors[0], workdays=(*site.doctors[0].workdays, Workday(0, (24,), (), first))
    )
    agenda = (*draft.agenda, Seat("Ana", 0, "A1", (24,), recurrence=first))
    plan = for_year(replace(site, doctors=(ana,)), 2027), replace(draft, agenda=agenda)
    diary = verified_diary(tmp_path, plan)
    assert [[e.end for e in diary.on(when)] for when in (MARCH_1, MARCH_8)] == [[750], [720]]


def test_an_absence_frees_a_box_and_moves_nobody(tmp_path):
    diary = verified_diary(tmp_path, PAIR, absent("Ana"), absent("Bo", blocks=range(18, 20)))
    assert [(e.doctor, e.start, e.end) for e in diary.on(MARCH_1)] == [
        ("Bo", 480, 540),
        ("Bo", 600, 720),
    ]
    assert [(e.doctor, e.box) for e in diary.absent_on(MARCH_1)] == [("Ana", "A1"), ("Bo", "A2")]
    assert diary.free_boxes(MARCH_1, 480, 720) == ["A1", "A3", "B1"]
    assert diary.free_boxes(MARCH_8, 720, 780) == ["A3", "B1"]  # The others are being set up.
    assert diary.displaced == []


def test_the_displaced_take_the_best_free_box_on_those_dates_alone(tmp_path):
    diary = verified_diary(tmp_path, PAIR, closed("A1", MARCH_1, MARCH_8), absent("Bo", MARCH_8))
    assert boxes_on(diary, MARCH_1) == {"Ana": "A3", "Bo": "A2"}  # Her own corridor.
    assert boxes_on(diary, MARCH_8) == {"Ana": "A2"}  # Her specialty's, released by leave.
    assert boxes_on(diary, MARCH_15) == {"Ana": "A1", "Bo": "A2"}
    assert diary.free_boxes(MARCH_1, 900, 960) == ["A2", "A3", "B1"]


def test_a_closure_of_some_hours_moves_a_whole_day_or_nobody(tmp_path):
    events = closed("A1", blocks=[23]), closed("A2", blocks=range(24, 30))
    assert boxes_on(verified_diary(tmp_path, PAIR, *events), MARCH_1) == {"Ana": "A3", "Bo": "A2"}


def test_another_moves_where_that_is_the_one_way(tmp_path):
    diary = verified_diary(tmp_path, NEEDY, closed("A1"))
    assert boxes_on(diary, MARCH_1) == {"Ana": "A2", "Bo": "A3"}


def test_others_make_way_in_turn(tmp_path):
    features = {"A1": ("sink",), "A2": ("hoist", "sink"), "A3": ("hoist",), "B1": ()}
    seats = {
        "Ana": ("eyes", MORNING, "A1", SINK),
        "Bo": ("eyes", MORNING, "A2", {"needs": ("hoist",)}),
        "Cy": ("skin", MORNING, "A3"),
    }
    plan = standing(seats, OWNERS, [box(name, features=own) for name, own in features.items()])
    diary = verified_diary(tmp_path, plan, closed("A1"))
    assert boxes_on(diary, MARCH_1) == {"Ana": "A2", "Bo": "A3", "Cy": "B1"}


def test_no_box_names_the_date_and_a_partial_plan_keeps_the_open_hours(tmp_path):
    events = closed("A1", blocks=range(16, 18)), closed("A2")
    with pytest.raises(ClosureError, match=r"On 2027-03-01, Ana .* as A1 is closed") as caught:
        verified_diary(tmp_path, NEEDY, *events)
    assert (caught.value.exit_status, caught.value.proven) == (3, True)
    diary = verified_diary(tmp_path, NEEDY, *events, params=PARTIAL)
    assert [(e.start, e.box) for e in diary.on(MARCH_1)] == [(480, None), (540, "A1"), (480, "A3")]
    (row,) = csv_rows(tmp_path / "unseated.csv")
    assert (row["doctor"], row["end"], row["first_date"]) == ("Ana", "09:00", "2027-03-01")


def test_a_pin_holds_in_a_closure(tmp_path):
    plan = replace(PAIR[0], pins=(Pin("Ana", "A1", 0),)), PAIR[1]
    with pytest.raises(ClosureError, match="pinned"):
        verified_diary(tmp_path, plan, closed("A1"))


def test_the_displaced_keep_the_box_that_they_were_told(tmp_path):
    previous = PreviousPlan("one", verified_diary(tmp_path, PAIR, closed("A1")))
    diary = verified_diary(tmp_path, PAIR, closed("A1"), absent("Bo"), previous=previous)
    assert boxes_on(diary, MARCH_1) == {"Ana": "A3"}


def test_the_past_stays_across_two_replans_whatever_the_new_tables_say(tmp_path):
    def plan_of(name, own):
        return standing({name: ("skin", AFTERNOON, own)}, {own: "skin"}, [box(own)])

    first = verified_diary(tmp_path, PAIR)
    second = verified_diary(
        tmp_path, plan_of("Cy", "C1"), closed("C1"), previous=PreviousPlan("one", first, MARCH_8)
    )
    third = verified_diary(
        tmp_path, plan_of("Di", "D1"), previous=PreviousPlan("two", second, MARCH_15)
    )
    mondays = MARCH_1, MARCH_8, MARCH_15
    days = [boxes_on(third, when) for when in mondays]
    assert days == [{"Ana": "A1", "Bo": "A2"}, {"Cy": "C1"}, {"Di": "D1"}]
    assert [third.free_boxes(when, 480, 540) for when in mondays] == [["A3", "B1"], ["C1"], ["D1"]]
    with pytest.raises(UsageError, match="not in 2027"):
        previous_plan(None, PARAMS, date(2028, 1, 3))


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["auto", "highs"])
def test_brute_force_agrees_on_who_goes_without_who_moves_and_the_value(tmp_path, solver):
    params = PARTIAL.model_copy(
        update={"solver": PARAMS.solver.model_copy(update={"name": solver})}
    )
    outcomes = set()
    for seed in range(40):
        rng = Random(seed)
        seats = random_seats(rng)
        shut = rng.sample(sorted(OWNERS), rng.choice((1, 1, 2)))
        plan = standing(seats, OWNERS, BOXES)
        diary = verified_diary(tmp_path, plan, *map(closed, shut), params=params)
        choices = product([None, *(name for name in OWNERS if name not in shut)], repeat=len(seats))
        costs = (cost(seats, dict(zip(seats, own, strict=True)), shut) for own in choices)
        best = min(filter(None, costs))
        assert cost(seats, boxes_on(diary, MARCH_1), shut) == best, seed
        outcomes.add((best[0] > 0, best[1] > 0))
    assert outcomes == set(product((False, True), repeat=2))


def random_seats(rng):
    seats = {}
    for name, details in zip(OWNERS, BOXES, strict=True):
        start = rng.randrange(16, 22)
        for _ in range(rng.choice((1, 2)) if len(seats) < 4 else 1):
            end = start + rng.randrange(1, 5)
            needs = SINK if details.features and rng.random() < 0.5 else {}
            specialty = ("eyes", "skin")[len(seats) % 2]
            seats[f"D{len(seats)}"] = (specialty, range(start, end), name, needs)
            start = end + rng.randrange(1, 4)
    return seats


def cost(seats, boxes, shut):
    """The blocks unseated, the others moved and minus the value. None if a rule is broken."""
    for one, other in combinations(seats, 2):
        first, second = seats[one][1], seats[other][1]
        near = first.start <= second.stop and second.start <= first.stop
        if near and boxes[one] and boxes[one] == boxes[other]:
            return None
    lost = moved = value = 0
    for name, (specialty, blocks, usual, needs) in seats.items():
        if (own := boxes[name]) is None:
            if usual not in shut:
                return None
            lost += len(blocks)
        elif needs and own not in ("A1", "A2"):
            return None
        else:
            moved += own != usual and usual not in shut
            at_home = own[0] == "A" or specialty == "skin"
            value += len(blocks) * ((50 if OWNERS[own] == specialty else 10) + 30 * at_home)
    return lost, moved, -value


def test_a_closure_makes_a_plain_hospitals_plan_partial(tmp_path):
    site = interrupted(NEEDY[0], closed("A1"), closed("A2"))
    plan = minga.plan(site, PARTIAL)
    plan.save(tmp_path)
    (shift,) = plan.summary["unseated"]
    assert (plan.summary["partial"], shift["doctor"]) == (True, "Ana")
    assert "Ana, Mon 08:00–12:00 (2027-03-01)" in describe_summary(plan.summary)
    assert len(minga.verify(tmp_path / "plan", site, PARTIAL).unseated) == 1
    later = minga.replan(NEEDY[0], PARTIAL, baseline=plan.as_baseline(), effective=MARCH_8)
    assert (later.diary.on(MARCH_1), later.summary["partial"]) == (plan.diary.on(MARCH_1), False)
