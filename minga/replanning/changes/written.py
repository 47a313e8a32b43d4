"""What a plan's files hold, whether or not they keep the rules."""

from collections import defaultdict
from pathlib import Path

from minga.domain import Hospital
from minga.replanning.changes.arrangement import Arrangement, Shift, by_day
from minga.verifier import AgendaRow, Named, Names, read_rows


def read_arrangement(folder: Path, hospital: Hospital) -> Arrangement:
    """Read a plan's files, leaving names that the hospital lacks as they are written.

    Raises InputError for unreadable cells.
    """
    owner_rows, agenda_rows = read_rows(folder, hospital)
    doctors, boxes = Names(hospital.doctors), Names(hospital.boxes)
    specialties = Names(hospital.specialties)
    owners: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for row in owner_rows:
        owners[_known_name(boxes, row.box)] += (_known_name(specialties, row.specialty),)

    def shift(row: AgendaRow) -> Shift:
        if row.activity == "procedure":
            return Shift(row.start, row.end, recurrence=row.recurrence)
        return Shift(row.start, row.end, _known_name(boxes, row.box), not row.box, row.recurrence)

    days = by_day(((_known_name(doctors, row.doctor), row.day), shift(row)) for row in agenda_rows)
    return Arrangement(hospital, dict(owners), days)


def _known_name(names: Names[Named], cell: str) -> str:
    found = names.find(cell)
    return found.name if found else cell
