"""Who competes for which boxes, on which dates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from minga.domain import Hospital, busiest_groups, date_groups, hold
from minga.params import Params
from minga.questions.capacity.supply import Reach, Supply, unions
from minga.replanning.diary import ALL_DAY, blocks_taken, open_dates, when_taken
from minga.rules import DayKey
from minga.schedule import DoctorDay, list_doctor_days, shared_setup


@dataclass(frozen=True)
class Crowd:
    """Doctor-days that occur on the same dates, and have only some pools to go to."""

    day: int
    dates: int
    members: tuple[int, ...]
    pools: Reach = frozenset()
    closed: tuple[tuple[int, int], ...] = ()
    """Kinds of box, each with the blocks in which a closure lets nobody hold it."""

    def open_pools(self, supply: Supply, block: int) -> Reach:
        """Give those of its pools that can be held in a block."""
        shut = {kind for kind, blocks in self.closed if blocks >> block & 1}
        return frozenset(p for p in self.pools if supply.pools[p].kind not in shut)


class BoxDemand:
    """A hospital's doctor-days, how far each may move, and the crowds that they form."""

    def __init__(self, hospital: Hospital, params: Params) -> None:
        self.hospital, self.params, self.setup = hospital, params, params.rules.setup_blocks
        self.supply = Supply(hospital, params)
        self.doctor_days = list_doctor_days(hospital)
        self.steps = allowed_steps(hospital, params)
        self.shared = [
            shared_setup(self.doctor_days, index, self.setup)
            for index in range(len(self.doctor_days))
        ]
        """By doctor-day: the blocks of its hold that count for another row of its doctor."""
        self.reaches = [self.supply.reach(doctor_day) for doctor_day in self.doctor_days]
        self.users = [
            sum(number in reach for reach in self.reaches)
            for number, pool in enumerate(self.supply.pools)
            if pool.host is None
        ]
        """By kind of box: how many doctor-days could use it."""
        self._unions = unions(self.reaches)
        self._on_day = [
            [d for d, row in enumerate(self.doctor_days) if row.day == day]
            for day in range(hospital.week.length)
        ]
        self.closure_days = [
            some for day, today in enumerate(self._on_day) for some in self._closures(day, today)
        ]
        """Everyone who is present on some dates with a closure."""
        self.crowds = [part for everyone in self._everyone() for part in self._split(everyone)]

    def key(self, doctor_day: DoctorDay) -> DayKey:
        """Give a doctor-day's doctor and weekday, all of whose rows move together."""
        return self.hospital.doctors[doctor_day.doctor].name, doctor_day.day

    def _everyone(self) -> Iterator[Crowd]:
        """Yield the largest sets of doctor-days that occur together, and those of closures."""
        for day, today in enumerate(self._on_day):
            for dates in busiest_groups([self.doctor_days[d].dates for d in today]):
                yield Crowd(
                    day, dates, tuple(d for d in today if self.doctor_days[d].dates & dates)
                )
        yield from self.closure_days

    def _split(self, everyone: Crowd) -> Iterator[Crowd]:
        """Yield, for each set of pools, those who can go nowhere else."""
        parts = (tuple(d for d in everyone.members if self.reaches[d] <= s) for s in self._unions)
        for members in filter(None, dict.fromkeys(parts)):
            pools = frozenset().union(*(self.reaches[d] for d in members))
            yield replace(everyone, members=members, pools=pools)

    def _closures(self, day: int, today: Sequence[int]) -> Iterator[Crowd]:
        """Yield who is present on dates with a closure. As in the diary, the absent need no box."""
        if not self.hospital.interruptions.closures:
            return
        hospital = self.hospital
        year, interruptions = hospital.year or self.params.year, hospital.interruptions
        working = open_dates(year, self.params.list_holidays(year), date(year, 1, 1))[day]
        shut = [
            [when_taken(c, day, year) for c in interruptions.closures if c.box == boxes[0].name]
            for boxes in self.supply.kinds
        ]
        away: dict[str, int] = {}
        for absence in interruptions.absences:
            away[absence.doctor] = away.get(absence.doctor, 0) | when_taken(absence, day, year)[0]
        rows = {d: self.doctor_days[d] for d in today}
        present = {d: row.dates & ~away.get(self.key(row)[0], 0) for d, row in rows.items()}
        for dates in date_groups([when & working for taken in shut for when, _ in taken]):
            # A box is held in a closed block only for the setup after an open one.
            blocks = (blocks_taken(taken, dates) for taken in shut)
            closed = tuple(
                (kind, ALL_DAY if taken == ALL_DAY else ~hold(~taken, self.setup))
                for kind, taken in enumerate(blocks)
                if taken
            )
            for busiest in busiest_groups([when & dates for when in present.values()]):
                some = tuple(d for d in today if present[d] & busiest)
                yield Crowd(day, busiest, some, closed=closed)


def allowed_steps(hospital: Hospital, params: Params) -> dict[DayKey, list[int]]:
    """List the blocks by which each doctor's weekday may move within the week, 0 first."""
    week, steps = hospital.week, {}
    most = params.capacity.flex_minutes // week.block_minutes
    for doctor in hospital.doctors:
        sizes = () if doctor.fixed_hours else range(1, most + 1)
        for day in dict.fromkeys(row.day for row in doctor.workdays):
            blocks = [block for row in doctor.workdays if row.day == day for block in row.blocks]
            within = range(week.start - min(blocks), week.end - max(blocks))
            steps[doctor.name, day] = [0, *(s for n in sizes for s in (-n, n) if s in within)]
    return steps
