from minga.params import Params
from minga.tasks.workspace import read_raw
from tests.workspaces import shorten_a_shift


def test_the_tables_are_read_again_only_after_a_change(unplanned):
    first = read_raw(unplanned, Params())
    assert read_raw(unplanned, Params()) is first
    shorten_a_shift(unplanned)
    assert read_raw(unplanned, Params()).account.hours_read == first.account.hours_read - 1
    assert read_raw(unplanned, Params(week={"block_minutes": 15})).hospital.week.block_minutes == 15
