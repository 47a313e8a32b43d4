"""A hospital as the input tables that Minga reads."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from minga.domain import DAYS, Hospital, runs
from minga.files import write_csv


def write_tables(hospital: Hospital, folder: Path) -> None:
    """Write one CSV a table. The week is not among them: it belongs to params.yaml."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)

    def write(table: str, columns: str, rows: Iterable[Iterable[object]]) -> None:
        write_csv(folder / f"{table}.csv", columns.split(), (map(_cell, row) for row in rows))

    def write_records(table: str, columns: str, records: Iterable[object]) -> None:
        """The first column is the record's name, and the others are its fields."""
        fields = ["name", *columns.split()[1:]]
        write(table, columns, ([getattr(record, f) for f in fields] for record in records))

    write("availability", "doctor day start end procedures", _availability(hospital))
    write_records(
        "doctors",
        "doctor specialty role contract_hours procedure_blocks affinity",
        hospital.doctors,
    )
    write_records(
        "boxes", "box corridor floor equipped_for only_for owners max_owners", hospital.boxes
    )
    write_records(
        "specialties",
        "specialty min_boxes max_boxes needs_equipment exclusive stays_in_corridor weight",
        hospital.specialties,
    )
    optional: dict[tuple[str, str], list[tuple[str, str, str]]] = {
        ("relations", "kind first second"): [
            (r.kind, r.first, r.second) for r in hospital.relations
        ],
        ("pins", "doctor box day"): [(p.doctor, p.box, DAYS[p.day]) for p in hospital.pins],
    }
    for (table, columns), rows in optional.items():
        (folder / f"{table}.csv").unlink(missing_ok=True)
        if rows:
            write(table, columns, rows)


def _availability(hospital: Hospital) -> Iterator[tuple[object, ...]]:
    clock = hospital.week.clock
    for doctor in hospital.doctors:
        for workday in doctor.workdays:
            closed = workday.no_procedures
            spans = [(run, True) for run in runs(set(workday.blocks).difference(closed))]
            spans += [(run, False) for run in runs(closed)]
            for (start, end), procedures in sorted(spans):
                yield doctor.name, DAYS[workday.day], clock(start), clock(end), procedures


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "|".join(value) if isinstance(value, tuple) else value
