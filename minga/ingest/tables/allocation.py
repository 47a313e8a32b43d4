"""Reads today's allocation from `box` in availability and `current_owner` in boxes."""

from collections.abc import Iterable, Mapping

from minga.domain import DAYS, Hospital, covering
from minga.errors import Problem
from minga.ingest.allocation import Allocation, BoxUse
from minga.ingest.findings import Findings, grouped
from minga.ingest.layouts import TextTable
from minga.ingest.names import Suggester, fold
from minga.ingest.tables.parsed_table import ParsedTable, parse_table
from minga.ingest.tables.recurrences import dates_of, recurrence_of
from minga.ingest.tables.teams import name_members
from minga.params import Params
from minga.translation import message


def read_allocation(
    texts: Mapping[str, TextTable | None], hospital: Hospital, params: Params
) -> Allocation:
    """Read the allocation from tables that gave this hospital. Nothing in it is refused."""

    def parsed(table: str, column: str) -> ParsedTable:
        text = texts[table]
        filled = text and any(row.get(column) for row in text.rows.values())
        wanted = text if text and filled else TextTable(table, {}, {})
        return parse_table(table, wanted, params, Findings())

    shifts, _ = name_members(parsed("availability", "box"), params, Findings())
    boxes = _Lookup(shifts, "box", (box.name for box in hospital.boxes))
    doctors = {fold(doctor.name): doctor.name for doctor in hospital.doctors}
    length = hospital.week.block_minutes * 60
    uses = [
        BoxUse(
            doctors[fold(row["doctor"])],
            DAYS.index(row["day"]),
            covering(row["start"], row["end"], length),
            box,
            recurrence_of(row).simplified(DAYS.index(row["day"]), params.year),
        )
        for row in boxes.table.rows()
        if dates_of(row, params.year) and (box := boxes.find(row["row"], row["box"] or ""))
    ]
    names = (specialty.name for specialty in hospital.specialties)
    specialties = _Lookup(parsed("boxes", "current_owner"), "current_owner", names)
    owners = {}
    for row in specialties.table.rows():
        cells = (row["current_owner"] or "").split("|")
        if found := [name for cell in cells if (name := specialties.find(row["row"], cell))]:
            owners[boxes.known[fold(row["box"])]] = tuple(dict.fromkeys(found))
    return Allocation(
        tuple(
            sorted(
                uses,
                key=lambda u: (u.doctor, u.day, u.blocks.start, u.blocks.stop, u.box, u.recurrence),
            )
        ),
        dict(sorted(owners.items())),
        grouped(boxes.unknown),
        grouped(specialties.unknown),
    )


class _Lookup:
    """Finds the hospital's name for each cell of a column, and notes those that name nothing."""

    def __init__(self, table: ParsedTable, column: str, names: Iterable[str]) -> None:
        self.table, self._column = table, column
        self.known = {fold(name): name for name in names}
        self.unknown: list[Problem] = []
        self._suggest = Suggester(self.known.values())
        self._hints: dict[str, str] = {}

    def find(self, row: int, cell: str) -> str | None:
        """Return what a cell names. One with no letter or digit, such as a dash, is blank."""
        name = self.known.get(fold(cell))
        if name is None and any(character.isalnum() for character in cell):
            if cell not in self._hints:
                self._hints[cell] = self._suggest(cell)
            text = message("the hospital has nothing of this name, so the cell counts as blank.")
            problem = self.table.problem(text + self._hints[cell], [row], self._column, cell)
            self.unknown.append(problem)
        return name
