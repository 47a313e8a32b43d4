"""What diary.csv says of each doctor, beside what agenda.csv and the absences call for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from minga.domain import Absence, Box, Closure, Doctor, Interruptions, covering
from minga.plan_io.rows import PROCEDURE, DiaryRow, HospitalNames
from minga.translation import listing, message
from minga.verifier.dates import Dates, every, split
from minga.verifier.written_days import WrittenDay
from minga.verifier.written_plan import WrittenPlan, no_such_box, no_such_doctor, time_fault

Blocks = frozenset[int]
_ALL_DAY = frozenset(range(24 * 4))


@dataclass(frozen=True)
class DiaryBooking:
    """A row of diary.csv, in blocks."""

    blocks: range
    is_procedure: bool
    box: Box | None


@dataclass(frozen=True, eq=False)
class DiaryDay:
    """A doctor's day, on dates on which the diary, the agenda and the absences stay the same."""

    doctor: Doctor
    standing: WrittenDay
    dates: Dates
    away: Blocks
    """The blocks that an absence or a holiday takes."""
    bookings: tuple[DiaryBooking, ...]

    @property
    def boxes(self) -> dict[Box, Blocks]:
        """The blocks that the diary has the doctor spend in each box."""
        return {
            row.box: frozenset(
                b for other in self.bookings if other.box is row.box for b in other.blocks
            )
            for row in self.bookings
            if row.box
        }

    @property
    def usual_box(self) -> Box | None:
        """The box that agenda.csv gives."""
        return next((row.box for row in self.standing.bookings if row.box), None)

    @property
    def usual_blocks(self) -> Blocks:
        """The blocks that the doctor would spend in it on these dates."""
        return frozenset(b for r in self.standing.bookings if r.box for b in r.blocks) - self.away

    @property
    def procedures(self) -> set[int]:
        """The blocks that the diary books as procedures."""
        return {block for row in self.bookings if row.is_procedure for block in row.blocks}

    @property
    def unseated(self) -> set[int]:
        """The blocks that agenda.csv seats, and the diary leaves with no box."""
        blank = (row for row in self.bookings if not row.is_procedure and not row.box)
        return {block for row in blank for block in row.blocks} & self.usual_blocks


class WrittenDiary:
    """The diary's rows from a first date on, matched to the hospital and split into `days`."""

    def __init__(
        self,
        plan: WrittenPlan,
        rows: Mapping[DiaryRow, list[date]],
        interruptions: Interruptions,
        holidays: Iterable[date],
        first: date,
    ) -> None:
        self.plan = plan
        self.row_faults: list[str] = []
        self.has_strangers = False
        """Whether a doctor or a box that the hospital lacks appears on several dates."""
        self._holidays = frozenset(holidays)
        self._dates = [
            frozenset(d for d in every(day, plan.year) if d >= first) for day in range(7)
        ]
        self._closures: dict[str, list[Closure]] = defaultdict(list)
        for closure in interruptions.closures:
            self._closures[closure.box].append(closure)
        absences = defaultdict(list)
        for absence in interruptions.absences:
            absences[absence.doctor].append(absence)
        booked = self._match(rows, first)
        self.days = [
            diary_day
            for doctor in plan.hospital.doctors
            for day in range(7)
            for diary_day in self._days_of(
                doctor, day, booked[doctor.name, day], absences[doctor.name]
            )
        ]

    def closed(self, box: Box, blocks: Blocks, dates: Dates) -> Dates:
        """Find those of some dates on which a box is closed in any of these blocks."""
        closures = (c for c in self._closures.get(box.name, ()) if _blocks(c) & blocks)
        return frozenset(when for closure in closures for when in _within(closure, dates))

    def _match(
        self, rows: Mapping[DiaryRow, list[date]], first: date
    ) -> dict[tuple[str, int], list[tuple[DiaryBooking, Dates]]]:
        hospital, booked = self.plan.hospital, defaultdict(list)
        names = HospitalNames(hospital)
        length = hospital.week.block_minutes
        for row, written in rows.items():
            if not (dates := [when for when in written if when >= first]):
                continue
            doctor, box = names.doctors.find(row.doctor), names.boxes.find(row.box)
            distinct = frozenset(dates)
            if doctor is None or (row.box and box is None):
                self.has_strangers |= len(distinct) > 1
                lacking = no_such_box(row.box) if doctor else no_such_doctor(row.doctor)
                self._report(row, distinct, lacking)
                continue
            if fault := time_fault(row, length):
                self._report(row, distinct, fault)
            if row.activity == PROCEDURE and box:
                fault = message("a procedure uses no box, not {box!r}", box=row.box)
                self._report(row, distinct, fault)
            if len(distinct) < len(dates):
                twice = (when for when in distinct if dates.count(when) > 1)
                self._report(row, twice, message("the row is there twice"))
            if outside := distinct.difference(*self._dates):
                self._report(row, outside, message("it has no date in {year}", year=self.plan.year))
            blocks = covering(row.start, row.end, length)
            booking = DiaryBooking(blocks, row.activity == PROCEDURE, box)
            for day, weekday in enumerate(self._dates):
                if on_weekday := distinct & weekday:
                    booked[doctor.name, day].append((booking, on_weekday))
        return booked

    def _days_of(
        self,
        doctor: Doctor,
        day: int,
        booked: list[tuple[DiaryBooking, Dates]],
        absences: list[Absence],
    ) -> Iterator[DiaryDay]:
        standing = [usual for usual in self.plan.days[doctor.name] if usual.day == day]
        if not standing and not booked:
            return
        dates, nothing = self._dates[day], frozenset[int]()
        away = [(_ALL_DAY, self._holidays & dates)]
        away += [(_blocks(absence), _within(absence, dates)) for absence in absences]
        cuts = [its_dates for _, its_dates in (*booked, *away)]
        for usual in standing or [WrittenDay(day, dates, nothing, nothing, ())]:
            for part in filter(None, split(usual.dates & dates, cuts)):
                taken = nothing.union(*(blocks for blocks, its_dates in away if part <= its_dates))
                bookings = tuple(booking for booking, its_dates in booked if part <= its_dates)
                yield DiaryDay(doctor, usual, part, taken, bookings)

    def _report(self, row: DiaryRow, dates: Iterable[date], fault: str) -> None:
        when = listing([str(when) for when in sorted(dates)], 3)
        self.row_faults.append(f"{row.doctor} (" + when + "): " + fault + ".")


def _blocks(interruption: Absence | Closure) -> Blocks:
    return _ALL_DAY if interruption.blocks is None else frozenset(interruption.blocks)


def _within(interruption: Absence | Closure, dates: Dates) -> Dates:
    return frozenset(d for d in dates if interruption.first_date <= d <= interruption.last_date)
