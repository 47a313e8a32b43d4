"""Reads a plan's files into rows, also after a spreadsheet has saved them its own way."""

from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from minga.domain import Hospital, Recurrence
from minga.errors import InputError, Problem
from minga.files import read_csv_rows, tidy, unguard
from minga.plan_io.rows.cells import (
    HospitalNames,
    date_reader,
    expected_dates,
    read_activity,
    read_day,
    read_minutes,
)
from minga.plan_io.rows.format import AGENDA, PREASSIGNMENT, AgendaRow, OwnerRow, PlanRows
from minga.translation import as_message, message

Parsers = Mapping[str, Callable[[str], object]]
"""For each column, what reads its cells. It raises ValueError with advice."""
_END_COLUMNS = ("first_date", "last_date")


def read_rows(folder: Path, hospital: Hospital) -> PlanRows:
    """Read the rows of preassignment.csv and agenda.csv in a plan's folder.

    Names are spelled as the hospital spells them, and those that it lacks stay as written. Columns
    that only inform are not read. Raises InputError with every unreadable cell.
    """
    names, problems = HospitalNames(hospital), list[Problem]()

    def table(file: str, parsers: Parsers) -> dict[int, dict[str, str]]:
        try:
            return read_table(folder / file, parsers.keys())
        except InputError as error:
            problems.extend(error.problems)
            return {}

    def parse(file: str, number: int, cells: dict[str, str], parsers: Parsers) -> dict[str, Any]:
        """Read a row's cells. One that is unreadable becomes a problem, and is None."""
        values = dict.fromkeys(parsers)
        for column, parser in parsers.items():
            cell = cells.get(column, "")
            try:
                values[column] = parser(cell)
            except ValueError as advice:
                problems.append(Problem(file, as_message(advice), (number,), column, cell))
        return values

    parsers: Parsers = {"box": names.boxes.spell, "specialty": names.specialties.spell}
    owners = [
        OwnerRow(number, **parse(PREASSIGNMENT, number, cells, parsers))
        for number, cells in table(PREASSIGNMENT, parsers).items()
    ]
    parsers = {
        "doctor": names.doctors.spell,
        "day": read_day,
        "start": read_minutes,
        "end": read_minutes,
        "activity": read_activity,
        "box": names.boxes.spell,
    }
    agenda, written = [], table(AGENDA, parsers)
    # The hospital's dates help to tell whether a spreadsheet wrote the day or the month first.
    dates = (cells.get(column, "") for cells in written.values() for column in _END_COLUMNS)
    end_parsers = dict.fromkeys(_END_COLUMNS, date_reader(dates, expected_dates(hospital)))
    for number, cells in written.items():
        values = parse(AGENDA, number, cells, parsers)
        known = len(problems)
        ends = parse(AGENDA, number, cells, end_parsers)
        if len(problems) > known:
            continue
        try:
            recurrence = Recurrence(cells.get("weeks") or "every", **ends)
            agenda.append(AgendaRow(number, **values, recurrence=recurrence))
        except ValueError as advice:
            problems.append(Problem(AGENDA, as_message(advice) + ".", (number,)))
    if problems:
        raise InputError(problems)
    return PlanRows(owners, agenda)


def read_table(path: Path, columns: Collection[str]) -> dict[int, dict[str, str]]:
    """Read the cells under each heading, by row number. Blank rows are left out."""
    if not path.is_file():
        advice = message("is missing. Run `minga plan`, or name the folder that holds the plan.")
        raise InputError([Problem(path.name, advice)])
    grid = (
        [unguard(tidy(cell)) for cell in row]
        for row in read_csv_rows(path, lambda cell: cell.lower() in columns)
    )
    filled = [(number, row) for number, row in enumerate(grid, 1) if any(row)]
    header = [cell.lower() for cell in filled[0][1]] if filled else []
    if faulty := [column for column in columns if header.count(column) != 1]:
        advice = message("must head exactly one column. Restore the headings in the first row.")
        raise InputError(Problem(path.name, advice, column=column) for column in faulty)
    return {number: dict(zip(header, row, strict=False)) for number, row in filled[1:]}
