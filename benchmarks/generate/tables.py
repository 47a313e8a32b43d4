"""A hospital as the input tables that Minga reads."""

from collections.abc import Iterable, Iterator
from operator import attrgetter
from pathlib import Path

from minga.domain import DAYS, Absence, Closure, Hospital, Interruptions, runs
from minga.files import write_csv
from minga.ingest import COLUMNS


def write_tables(
    hospital: Hospital, folder: Path, interruptions: Interruptions | None = None
) -> None:
    """Write one CSV a table. The week is not among them: it belongs to params.yaml."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)

    def write(table: str, columns: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
        write_csv(folder / f"{table}.csv", list(columns), (map(_cell, row) for row in rows))

    dates = ("weeks", "first_date", "last_date") if hospital.is_dated else ()
    headings = ("doctor", "day", "start", "end", "procedures", *dates)
    write("availability", headings, (row[: len(headings)] for row in _availability(hospital)))
    for table in ("doctors", "boxes", "specialties"):
        records = getattr(hospital, table)
        fields = {name: "name" if c.unique else name for name, c in COLUMNS[table].items()}
        kept = {name: field for name, field in fields.items() if hasattr(records[0], field)}
        write(table, kept, map(attrgetter(*kept.values()), records))
    optional: dict[str, list[tuple[str, str, str]]] = {
        "relations": [(r.kind, r.first, r.second) for r in hospital.relations],
        "pins": [(p.doctor, p.box, DAYS[p.day]) for p in hospital.pins],
    }
    for table, rows in optional.items():
        (folder / f"{table}.csv").unlink(missing_ok=True)
        if rows:
            write(table, COLUMNS[table], rows)
    if interruptions:
        span = ("first_date", "last_date", "start", "end")
        absences = ((a.doctor, *_span(a, hospital)) for a in interruptions.absences)
        write("absences", ("doctor", *span), absences)
        write(
            "closures",
            ("box", *span),
            ((c.box, *_span(c, hospital)) for c in interruptions.closures),
        )


def _span(event: Absence | Closure, hospital: Hospital) -> tuple[str, ...]:
    blocks, clock = event.blocks, hospital.week.clock
    times = (clock(blocks[0]), clock(blocks[-1] + 1)) if blocks else ("", "")
    return str(event.first_date), str(event.last_date), *times


def _availability(hospital: Hospital) -> Iterator[tuple[object, ...]]:
    clock = hospital.week.clock
    for doctor in hospital.doctors:
        for workday in doctor.workdays:
            closed = workday.no_procedures
            spans = [(run, True) for run in runs(set(workday.blocks).difference(closed))]
            spans += [(run, False) for run in runs(closed)]
            for (start, end), procedures in sorted(spans):
                when = DAYS[workday.day], clock(start), clock(end)
                yield doctor.name, *when, procedures, *workday.recurrence.cells


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "|".join(value) if isinstance(value, tuple) else value
