"""What a plan's files hold, whether or not they keep the rules."""

from collections import defaultdict
from pathlib import Path

from minga.analysis.changes.arrangement import Arrangement, Spell, by_day
from minga.domain import Hospital
from minga.verifier import AgendaRow, Named, Names, read_rows


def read_arrangement(folder: Path, hospital: Hospital) -> Arrangement:
    """Names that the hospital lacks stay as written. Raises InputError for unreadable cells."""
    owner_rows, agenda_rows = read_rows(folder)
    doctors, boxes = Names(hospital.doctors), Names(hospital.boxes)
    specialties = Names(hospital.specialties)
    owners: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for row in owner_rows:
        owners[_spelt(boxes, row.box)] += (_spelt(specialties, row.specialty),)

    def spell(row: AgendaRow) -> Spell:
        if row.activity == "procedure":
            return Spell(row.start, row.end)
        return Spell(row.start, row.end, _spelt(boxes, row.box), unseated=not row.box)

    days = by_day(((_spelt(doctors, row.doctor), row.day), spell(row)) for row in agenda_rows)
    return Arrangement(hospital, dict(owners), days)


def _spelt(names: Names[Named], cell: str) -> str:
    found = names.find(cell)
    return found.name if found else cell
