"""Before the effective date, everything is as the earlier diary had it."""

from dataclasses import replace

from minga.domain import PreviousPlan
from minga.replanning.diary import build_diary
from tests.build import box
from tests.minga.replanning.diary.clinic import (
    MARCH_1,
    MARCH_8,
    MARCH_15,
    MORNING,
    PARAMS,
    absent,
    closed,
    interrupted,
    standing,
)

SITE, DRAFT = standing(
    {"Ana": ("X", MORNING, "A1")}, {"A1": "X", "A2": "X"}, [box("A1"), box("A2")]
)


def on_mondays(items_on):
    return [bool(items_on(when)) for when in (MARCH_1, MARCH_8, MARCH_15)]


def taking_over(earlier, *events, params=PARAMS):
    previous = PreviousPlan("earlier", earlier, MARCH_8)
    return build_diary(interrupted(SITE, *events), DRAFT, params, previous)


def test_absences_and_closures_are_the_earlier_ones_before_the_date_and_the_new_ones_from_it():
    old = interrupted(SITE, absent("Ana", MARCH_1, MARCH_8), closed("A2", MARCH_1, MARCH_8))
    diary = taking_over(
        build_diary(old, DRAFT, PARAMS), absent("Ana", MARCH_15), closed("A2", MARCH_15)
    )
    assert on_mondays(diary.absent_on) == on_mondays(diary.closed_on) == [True, False, True]
    assert on_mondays(diary.on) == [False, True, False]


def test_so_are_the_holidays():
    def shut_on(*dates):
        return PARAMS.model_copy(
            update={"holidays": PARAMS.holidays.model_copy(update={"closed": dates})}
        )

    earlier = build_diary(SITE, DRAFT, shut_on(MARCH_1, MARCH_8))
    assert taking_over(earlier, params=shut_on(MARCH_15)).holidays == (MARCH_1, MARCH_15)


def test_so_are_the_boxes():
    earlier = build_diary(replace(SITE, boxes=SITE.boxes[:1]), DRAFT, PARAMS)
    diary = taking_over(earlier)
    assert [diary.building_on(when).boxes for when in (MARCH_1, MARCH_8)] == [("A1",), ("A1", "A2")]
