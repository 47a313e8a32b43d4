import pytest

from minga.domain import Week, runs


@pytest.mark.parametrize(
    ("minutes", "block", "clock"),
    [(30, 0, "00:00"), (30, 17, "08:30"), (30, 48, "24:00"), (20, 25, "08:20"), (15, 95, "23:45")],
)
def test_blocks_count_from_midnight(minutes, block, clock):
    assert Week(block_minutes=minutes).clock(block) == clock


def test_hours_follow_the_length_of_a_block():
    assert Week().hours(3) == 1.5
    assert Week(block_minutes=15).hours(3) == 0.75


def test_runs_ignore_order_and_repeats():
    assert runs([20, 17, 16, 17, 22, 21]) == [(16, 18), (20, 23)]
    assert runs([]) == []


def test_a_description_names_the_day_and_each_run():
    assert Week().describe(1, [18, 19, 20, 21, 28, 29]) == "Tuesday 09:00–11:00, 14:00–15:00"
