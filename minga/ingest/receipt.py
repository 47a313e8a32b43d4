"""The receipt of a reading: what was taken as what, what was written and read, and an example."""

from collections.abc import Iterator

from minga.domain import Doctor, Hospital, runs
from minga.errors import Problem
from minga.ingest.findings import Account, TableRead
from minga.ingest.problem_summary import summarise_problems
from minga.translation import listing, message, plural

_MOST_SOURCES = 12
_MOST_HEADINGS = 3
_MOST_NOTES = 8
_MOST_DAYS = 14


def receipt(hospital: Hospital, account: Account) -> list[str]:
    """Write the receipt's lines."""
    return [*_sources(account), "", *_counts(hospital, account), "", *_example(hospital)]


def _sources(account: Account) -> Iterator[str]:
    """Name each file or sheet and its columns. Those of one shape share their lines."""
    alike: dict[object, list[TableRead]] = {}
    for read in account.tables:
        alike.setdefault((read.table, read.columns, read.unread), []).append(read)
    for reads in alike.values():
        first = reads[0]
        names = (
            plural(r.rows, "{source} ({n:,} row)", "{source} ({n:,} rows)", source=r.source)
            for r in reads
        )
        yield f"{first.table}: " + listing(list(names), _MOST_SOURCES)
        headings: dict[str, list[str]] = {}
        for heading, column in dict.fromkeys(first.columns):
            headings.setdefault(column, []).append(heading)
        if all(titles == [column] for column, titles in headings.items()):
            yield "  " + ", ".join(headings)
        else:
            for column, titles in headings.items():
                yield "  " + listing(titles, _MOST_HEADINGS) + f" → {column}"
        if first.unread:
            yield "  " + message("Not read: {headings}", headings=listing(first.unread))
    yield from summarise_problems(list(dict.fromkeys(account.notes)), _MOST_NOTES)


def _counts(hospital: Hospital, account: Account) -> Iterator[str]:
    """Set what was written against what was read, and explain the difference in hours."""
    shifts = sum(map(_shift_count, hospital.doctors))
    counts = (
        (message("Doctors"), len(account.names_written["doctor"]), len(hospital.doctors)),
        (
            message("Specialties"),
            len(account.names_written["specialty"]),
            len(hospital.specialties),
        ),
        (message("Shifts"), account.shifts_written, shifts),
        (message("Hours"), account.hours_written, account.hours_read),
    )
    for what, written, read in counts:
        yield message(
            "{what}: {written:number} written, {read:number} read",
            what=what,
            written=written,
            read=read,
        )
    for aside in account.set_aside:
        (line,) = summarise_problems([Problem(aside.source, aside.reason, aside.rows)], 1)
        yield "  " + message("less {hours:number}, in {where}", hours=aside.hours, where=line)
    if round(account.hours_added, 2):
        yield "  " + message(
            "plus {hours:number}, from widening shifts to whole blocks", hours=account.hours_added
        )
    yield message("Boxes: {n:number}", n=len(hospital.boxes))


def _example(hospital: Hospital) -> Iterator[str]:
    """Show the week of the doctor with most shifts, in which a misreading shows best."""
    if not hospital.doctors:
        return
    doctor = max(hospital.doctors, key=_shift_count)
    yield message(
        "For example, the week of {doctor} ({specialty}):",
        doctor=doctor.name,
        specialty=doctor.specialty,
    )
    for day in doctor.workdays[:_MOST_DAYS]:
        yield "  " + hospital.week.describe(day.day, day.blocks, day.recurrence)
    if doctor.workdays[_MOST_DAYS:]:
        yield "  …"


def _shift_count(doctor: Doctor) -> int:
    return sum(len(runs(day.blocks)) for day in doctor.workdays)
