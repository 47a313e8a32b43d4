"""A schedule's tasks: each doctor's workdays and single sessions, with blocks and dates as bits."""

from collections.abc import Sequence
from dataclasses import dataclass

from minga.domain import (
    EVERY_DATE,
    EVERY_WEEK,
    Hospital,
    Recurrence,
    box_groups,
    busiest_groups,
    hold,
    list_periods,
    mask_of,
)


@dataclass(frozen=True)
class DoctorDay:
    """One doctor's blocks on one weekday, on all the dates on which they recur."""

    doctor: int
    day: int
    blocks: int
    flexible: int
    """The blocks that may be procedures."""
    most_procedures: int
    period: int
    """The number of its period, within which procedures are counted. A plain doctor has one."""
    period_procedures: int
    recurrence: Recurrence = EVERY_WEEK
    dates: int = EVERY_DATE
    """Its date mask. Only doctor-days whose dates meet can be in each other's way."""
    share: float = 1
    """The share of its weekday's dates on which it occurs."""
    tied: tuple[int, ...] = ()
    """The same doctor's other doctor-days that must have the same box."""

    @property
    def length(self) -> int:
        """The number of blocks in which the doctor is available."""
        return self.blocks.bit_count()

    def allows(self, consultations: int) -> bool:
        """Tell whether the rest of the day may be procedures, if these are the consultations."""
        rest = self.blocks & ~consultations
        return not rest & ~self.flexible and rest.bit_count() <= self.most_procedures


def list_doctor_days(hospital: Hospital) -> tuple[DoctorDay, ...]:
    """List the workdays of every doctor's periods as doctor-days, in the hospital's order."""
    doctor_days: list[DoctorDay] = []
    year, number = hospital.year, 0
    for index, doctor in enumerate(hospital.doctors):
        periods = list_periods(doctor, year)
        rows = [
            (period_number, period.procedure_blocks, workday)
            for period_number, period in enumerate(periods, number)
            for workday in period.workdays
        ]
        number += len(periods)
        groups = box_groups(doctor, [workday for *_, workday in rows], year)
        group_of = dict(enumerate(groups, len(doctor_days)))
        for (period_number, procedures, workday), task in zip(rows, group_of, strict=True):
            blocks, recurrence = mask_of(workday.blocks), workday.recurrence
            flexible = blocks & ~mask_of(workday.no_procedures) if procedures else 0
            doctor_days.append(
                DoctorDay(
                    index,
                    workday.day,
                    blocks,
                    flexible,
                    min(procedures, flexible.bit_count()),
                    period_number,
                    procedures,
                    recurrence,
                    recurrence.mask(workday.day, year),
                    recurrence.share(workday.day, year),
                    tuple(d for d in group_of if d != task and group_of[d] == group_of[task]),
                )
            )
    return tuple(doctor_days)


def meetings(doctor_days: Sequence[DoctorDay], some: Sequence[int]) -> list[tuple[int, list[int]]]:
    """List the largest sets of some doctor-days of a weekday that occur together, with their dates.

    Each set has one doctor-day for each of its doctors.
    """
    found = []
    for dates in busiest_groups([doctor_days[index].dates for index in some]):
        present = {doctor_days[d].doctor: d for d in some if doctor_days[d].dates & dates}
        found.append((dates, list(present.values())))
    return found


def shared_setup(doctor_days: Sequence[DoctorDay], index: int, setup: int) -> int:
    """Return the setup blocks of a doctor-day in which another row of its doctor may hold the box.

    A doctor holds a box once. Leaving these blocks out, no two of their rows count in one block.
    """
    this, blocks = doctor_days[index], 0
    for other in this.tied:
        if (row := doctor_days[other]).dates & this.dates:
            blocks |= hold(row.blocks, setup) if other < index else row.blocks
    return blocks & ~this.blocks
