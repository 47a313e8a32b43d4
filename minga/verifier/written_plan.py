"""The plan as its files state it, arranged for the questions that the rules ask."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from minga.domain import Box, Doctor, Hospital, Recurrence, Violation
from minga.params import Rules
from minga.plan_io.rows import (
    AGENDA,
    PREASSIGNMENT,
    PROCEDURE,
    AgendaRow,
    DiaryRow,
    OwnerRow,
    PlanRows,
)
from minga.translation import listing, message
from minga.verifier.dates import Dates, dates_of, every
from minga.verifier.written_days import AgendaBooking, WrittenDay, written_days


@dataclass(frozen=True)
class WrittenSeat:
    """A doctor's consultations in one box on one weekday, on each of some dates."""

    doctor: Doctor
    day: int
    box: Box
    blocks: frozenset[int]
    dates: Dates


class WrittenPlan:
    """A plan's rows, matched to the hospital and indexed by box, specialty and doctor.

    Rows that cannot be taken as they stand, such as one for no known box, become `row_violations`.
    """

    def __init__(
        self, hospital: Hospital, rules: Rules, rows: PlanRows, year: int, partial: bool
    ) -> None:
        self.year = year
        self.hospital = hospital
        self.rules = rules
        self.specialties = {specialty.name: specialty for specialty in hospital.specialties}
        self.row_violations: list[Violation] = []
        self.owners: dict[str, list[str]] = {box.name: [] for box in hospital.boxes}
        """By box, the first owner first."""
        self.corridors: dict[str, set[str]] = defaultdict(set)
        """By specialty, where it owns a box. So are `floors`."""
        self.floors: dict[str, set[str]] = defaultdict(set)
        self.unseated: dict[tuple[str, int, Recurrence], set[int]] = defaultdict(set)
        """Consultations with a blank box, where partial plans are allowed."""
        self._partial = partial
        self._relations = {(r.kind, r.first, r.second) for r in hospital.relations}
        self._boxes = {box.name: box for box in hospital.boxes}
        self._read_owners(rows.owners)
        bookings = self._read_agenda(rows.agenda)
        self.days: dict[str, list[WrittenDay]] = {
            doctor.name: list(written_days(doctor, bookings[doctor.name], year))
            for doctor in hospital.doctors
        }
        """By doctor, in the order of the week."""
        self.seats = [
            s for d in sorted(hospital.doctors, key=lambda d: d.name) for s in self._seats_of(d)
        ]

    def share(self, day: int, dates: Dates) -> float:
        """Return the share of a weekday's dates that these are."""
        return len(dates) / len(every(day, self.year))

    def when(self, day: int, blocks: Iterable[int], dates: Dates) -> str:
        """Write a day and some blocks, with the first dates unless they are all of that day's."""
        return self.hospital.week.describe(day, blocks) + self.on_dates(day, dates)

    def on_dates(self, day: int, dates: Dates) -> str:
        """Write the first of some dates in brackets, or nothing if they are all of a weekday's."""
        if dates == every(day, self.year):
            return ""
        return " (" + listing([str(when) for when in sorted(dates)], 3) + ")"

    def related(self, kind: str, one: str, other: str) -> bool:
        """Tell whether a relation that has no direction joins two specialties."""
        return (kind, one, other) in self._relations or (kind, other, one) in self._relations

    def likes(self, doctor: Doctor, specialty: str) -> bool:
        """Tell whether a doctor likes a specialty's boxes, by affinity or through a relation."""
        return (
            specialty in doctor.affinity
            or ("prefers", doctor.specialty, specialty) in self._relations
            or self.related("together", doctor.specialty, specialty)
            or self.related("affine", doctor.specialty, specialty)
        )

    def describe(self, seat: WrittenSeat) -> str:
        """Say who sits where and when, as the start of a violation's sentence."""
        when = self.when(seat.day, seat.blocks, seat.dates)
        return message(
            "{doctor} ({specialty}) is in box {box} on {when}",
            doctor=seat.doctor.name,
            specialty=seat.doctor.specialty,
            box=seat.box.name,
            when=when,
        )

    def _read_owners(self, rows: Iterable[OwnerRow]) -> None:
        for row in rows:
            box, owner = self._boxes.get(row.box), self.specialties.get(row.specialty)
            if box is None:
                fault = no_such_box(row.box)
            elif owner is None:
                fault = message(
                    "the hospital has no specialty {specialty!r}", specialty=row.specialty
                )
            elif owner.name in self.owners[box.name]:
                fault = message(
                    "box {box} is given to {owner} again", box=box.name, owner=owner.name
                )
            else:
                self.owners[box.name].append(owner.name)
                self.corridors[owner.name].add(box.corridor)
                self.floors[owner.name].add(box.floor)
                continue
            self._report("one_owner", row, fault)

    def _read_agenda(self, rows: Iterable[AgendaRow]) -> dict[str, list[AgendaBooking]]:
        doctors = {doctor.name: doctor for doctor in self.hospital.doctors}
        length = self.hospital.week.block_minutes
        bookings: dict[str, list[AgendaBooking]] = defaultdict(list)
        for row in rows:
            doctor = doctors.get(row.doctor)
            if doctor is None:
                self._report("availability", row, no_such_doctor(row.doctor))
                continue
            if fault := time_fault(row, length):
                self._report("availability", row, fault)
            blocks, box = row.blocks(length) if row.start < row.end else range(0), None
            if not dates_of(row.recurrence, row.day, self.year):
                fault = message("it has no date in {year}", year=self.year)
                self._report("availability", row, fault)
            elif row.activity == PROCEDURE:
                if row.box:
                    fault = message("a procedure uses no box, not {box!r}", box=row.box)
                    self._report("procedures", row, fault)
            elif self._partial and not row.box:
                self.unseated[doctor.name, row.day, row.recurrence].update(blocks)
            elif (box := self._boxes.get(row.box)) is None:
                lack = no_such_box(row.box) if row.box else message("the box is blank")
                fault = message("{doctor} consults, but {lack}", doctor=doctor.name, lack=lack)
                self._report("availability", row, fault)
            is_procedure = row.activity == PROCEDURE
            bookings[doctor.name].append(
                AgendaBooking(row.day, row.recurrence, blocks, is_procedure, box)
            )
        return bookings

    def _seats_of(self, doctor: Doctor) -> Iterator[WrittenSeat]:
        for day in self.days[doctor.name]:
            boxes = {row.box.name: row.box for row in day.bookings if row.box and row.blocks}
            for _, box in sorted(boxes.items()):
                blocks = frozenset(b for row in day.bookings if row.box is box for b in row.blocks)
                yield WrittenSeat(doctor, day.day, box, blocks, day.dates)

    def _report(self, rule: str, row: OwnerRow | AgendaRow, fault: str) -> None:
        file = PREASSIGNMENT if isinstance(row, OwnerRow) else AGENDA
        said = message("{file}, row {number}: {fault}.", file=file, number=row.number, fault=fault)
        self.row_violations.append(Violation(rule, said))


def time_fault(row: AgendaRow | DiaryRow, block_minutes: int) -> str:
    """Say what is wrong with a row's start and end. Empty if nothing is."""
    if row.end <= row.start:
        return message("the end must come after the start")
    if row.start % block_minutes or row.end % block_minutes:
        return message("the times must fall on {length}-minute blocks", length=block_minutes)
    return ""


def no_such_box(name: str) -> str:
    """Say that a row names a box that the hospital lacks."""
    return message("the hospital has no box {box!r}", box=name)


def no_such_doctor(name: str) -> str:
    """Say that a row names a doctor that the hospital lacks."""
    return message("the hospital has no doctor {doctor!r}", doctor=name)
