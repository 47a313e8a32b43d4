from datetime import UTC, datetime

import pytest

from minga.flows.serving import YearlySchedule
from minga.params import Params

WEDNESDAY = datetime(2027, 3, 3, 12, tzinfo=UTC)


@pytest.mark.parametrize(
    ("cron", "due"),
    [
        ("0 6 1 12 *", "2027-12-01 06:00:00"),
        ("0 6 1 dec ?", "2027-12-01 06:00:00"),
        ("@yearly", "2028-01-01 00:00:00"),
        ("0 0 29 2 *", "2028-02-29 00:00:00"),
        ("0 6 1 12 * 30", "2027-12-01 06:00:30"),
        ("0 6 */10 * fri", "2027-03-05 06:00:00"),  # The 11th or a Friday, whichever is first.
    ],
)
def test_a_cron_is_read_as_prefect_reads_it(cron, due):
    assert f"{YearlySchedule(cron, 'UTC').next_run(WEDNESDAY):%Y-%m-%d %H:%M:%S}" == due


def test_a_form_that_only_prefect_reads_is_still_allowed():
    schedule = YearlySchedule.of(Params(schedule={"cron": "0 6 * 12 L5"}))
    assert schedule.describe_next() == "the schedule 0 6 * 12 L5"
