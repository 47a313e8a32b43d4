"""The rows of a plan's CSV files. This part knows no rule, so the verifier may read through it."""

from minga.plan_io.rows.cells import HospitalNames, date_reader, expected_dates, read_minutes
from minga.plan_io.rows.diary import read_diary
from minga.plan_io.rows.format import (
    AGENDA,
    CONSULTATION,
    DIARY,
    FIRST_ROW,
    PREASSIGNMENT,
    PROCEDURE,
    UNSEATED,
    AgendaRow,
    DiaryRow,
    OwnerRow,
    PlanRows,
)
from minga.plan_io.rows.reading import read_rows
from minga.plan_io.rows.seats import draft_of, rows_of, seats_of_day
