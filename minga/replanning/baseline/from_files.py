"""A plan's files as a baseline, whether or not they keep the rules."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from minga.domain import Baseline, Hospital, seated_days
from minga.params import Params
from minga.plan_io.rows import AgendaRow, PlanRows, draft_of, read_rows
from minga.verifier import verify_rows


def baseline_from_files(folder: Path, hospital: Hospital, params: Params, name: str) -> Baseline:
    """Read the plan in a folder. Raises InputError if a file is missing or a cell unreadable.

    Rows that name nothing in the hospital are left out, and stand among the `violations`.
    """
    rows = read_rows(folder, hospital)
    agenda = _on_workdays_dates(rows.agenda, hospital, hospital.year or params.year)
    draft = draft_of(hospital, PlanRows(rows.owners, list(agenda)))
    violations = verify_rows(rows, hospital, params).violations
    return Baseline(
        name, hospital, draft.preassignment, draft.agenda, source="plan", violations=violations
    )


def _on_workdays_dates(
    rows: Iterable[AgendaRow], hospital: Hospital, year: int
) -> Iterator[AgendaRow]:
    """Give each block of a row the recurrences of the doctor's workdays that have that block.

    This is needed because a file may cut the year otherwise than the planner does.
    """
    workdays = {doctor.name: seated_days(doctor, year) for doctor in hospital.doctors}
    length = hospital.week.block_minutes
    for row in rows:
        dates = row.recurrence.mask(row.day, year)
        met = [
            workday
            for workday in workdays.get(row.doctor, ())
            if workday.day == row.day and workday.recurrence.mask(row.day, year) & dates
        ]
        for block in row.blocks(length):
            start, end = block * length, (block + 1) * length
            having = [workday.recurrence for workday in met if block in workday.blocks]
            for recurrence in having or [row.recurrence]:
                yield replace(row, start=start, end=end, recurrence=recurrence)
