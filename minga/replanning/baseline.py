"""Makes a baseline from the tables or from a plan's files, and checks one against the rules."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from minga.domain import (
    Baseline,
    Hospital,
    Period,
    Preassignment,
    Seat,
    Verdict,
    Violation,
    Workday,
    list_periods,
    seated_days,
)
from minga.errors import UsageError
from minga.params import Params
from minga.plan_io.rows import AgendaRow, PlanRows, draft_of, read_rows, seats_of_day
from minga.translation import message
from minga.verifier import verify_draft, verify_rows

if TYPE_CHECKING:  # Or every stage that starts from a baseline would rerun when a reader changes.
    from minga.ingest import Allocation

NAME = "tables"

Places = dict[str, dict[Workday, dict[int, str | None]]]
"""By doctor and workday: the box of each available block, where it is known."""
Users = dict[tuple[str | None, int, int], set[tuple[str, int]]]
"""By box, day and block: who is there, and their date mask."""


def verify_baseline(baseline: Baseline, params: Params) -> Verdict:
    """Verify a baseline for the hospital that it was made for. Hours with no box break no rule."""
    partial = params.agenda.model_copy(update={"partial": True})
    return verify_draft(baseline.hospital, baseline, params.model_copy(update={"agenda": partial}))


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


def baseline_from_allocation(
    allocation: "Allocation", hospital: Hospital, params: Params
) -> Baseline:
    """Complete the tables' allocation, and list what it breaks. Raises UsageError if empty."""
    if not allocation:
        raise UsageError(
            message(
                "The tables do not say where people sit today. Name the boxes in a column `box` of "
                "availability, or their owners in a column `current_owner` of boxes."
            )
        )
    places: Places = {
        doctor.name: {row: dict.fromkeys(row.blocks) for row in seated_days(doctor, hospital.year)}
        for doctor in hospital.doctors
    }
    year = hospital.year or params.year
    for use in allocation.uses:
        dates = use.recurrence.mask(use.day, year)
        for row, boxes in places.get(use.doctor, {}).items():
            if row.day == use.day and row.recurrence.mask(row.day, year) & dates:
                boxes.update({block: use.box for block in use.blocks if block in boxes})
    agenda = _agenda(hospital, places, params.rules.setup_blocks)
    layout = _layout(allocation, hospital, agenda)
    baseline = Baseline(NAME, hospital, layout, agenda, number=0, source="tables")
    violations = (
        *(Violation("one_owner", problem.as_message()) for problem in allocation.unknown_owners),
        *(Violation("availability", problem.as_message()) for problem in allocation.unknown_boxes),
        *verify_baseline(baseline, params).violations,
    )
    return replace(baseline, violations=violations)


def _agenda(hospital: Hospital, places: Places, setup: int) -> tuple[Seat, ...]:
    users: Users = defaultdict(set)
    dates = {
        row: row.recurrence.mask(row.day, hospital.year)
        for workdays in places.values()
        for row in workdays
    }
    for name, workdays in places.items():
        for row, boxes in workdays.items():
            for block, box in boxes.items():
                users[box, row.day, block].add((name, dates[row]))
    seats = []
    for doctor in hospital.doctors:
        name, workdays = doctor.name, places[doctor.name]
        for period in list_periods(doctor, hospital.year):
            procedures = _procedures(name, period, workdays, dates, users, setup)
            for row, block in procedures:
                users[workdays[row][block], row.day, block].discard((name, dates[row]))
            for row in period.workdays:
                today = [block for when, block in procedures if when == row]
                seats += seats_of_day(name, row.day, row.recurrence, workdays[row], today)
    return tuple(seats)


def _procedures(
    doctor: str,
    period: Period,
    places: dict[Workday, dict[int, str | None]],
    dates: dict[Workday, int],
    users: Users,
    setup: int,
) -> list[tuple[Workday, int]]:
    """Choose the days and blocks of a period's procedures, which the tables do not give.

    They go where they remove most breaches of a rule: where the doctor has no box, then where the
    box is double-booked, then too near another doctor's hours, and then at the end of the week.
    """

    def rank(moment: tuple[Workday, int]) -> tuple[bool, int, int, int]:
        row, block = moment
        box = places[row][block]
        clashes = (
            abs(near - block)
            for near in range(block - setup, block + setup + 1)
            if any(name != doctor and when & dates[row] for name, when in users[box, row.day, near])
        )
        return box is not None, min(clashes, default=setup + 1) if box else 0, -row.day, -block

    moments = [
        (row, block)
        for row in period.workdays
        for block in row.blocks
        if period.procedure_blocks and block not in row.no_procedures
    ]
    return sorted(moments, key=rank)[: period.procedure_blocks]


def _layout(
    allocation: "Allocation", hospital: Hospital, agenda: tuple[Seat, ...]
) -> Preassignment:
    """Give each box its `current_owner`, else its fixed owners, else its greatest user."""
    specialty_of = {doctor.name: doctor.specialty for doctor in hospital.doctors}
    blocks: dict[str | None, dict[str, float]] = defaultdict(lambda: defaultdict(int))
    for seat in agenda:
        blocks[seat.box][specialty_of[seat.doctor]] += len(
            seat.consultations
        ) * seat.recurrence.share(seat.day, hospital.year)

    def greatest_user(box: str) -> tuple[str, ...]:
        return tuple(sorted(blocks[box], key=lambda name: (-blocks[box][name], name))[:1])

    return Preassignment(
        {
            box.name: allocation.owners.get(box.name) or box.fixed_owners or greatest_user(box.name)
            for box in hospital.boxes
        }
    )
