"""What a stage-two MIP may choose from."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from minga.domain import hold, span
from minga.schedule import FORBIDDEN, Schedule


class Option(NamedTuple):
    """One way to spend a doctor-day. Its blocks outside `consultations` are procedures."""

    doctor_day: int
    boxes: tuple[int, ...]
    """One box; or a pool of empty boxes of one class; or none, for a doctor-day left stranded.

    A pool counts every doctor-day as weekly, and takes none that is tied to another.
    """
    consultations: int
    optional: int = 0
    """Those of the consultations that the MIP may release one by one, as procedures."""
    max_new_procedures: int = 24 * 60
    """At most this many of the consultations may yet become procedures."""

    def spare(self, flexible: int) -> int:
        """Count the further procedures that the option can take while it keeps holding its box."""
        return min(
            (self.consultations & flexible & ~self.optional).bit_count(), self.max_new_procedures
        )

    def hold(self, setup: int) -> int:
        """Return the blocks for which the option is sure to hold its box.

        In a pool the doctor keeps the box across breaks. Holds are then intervals, and intervals
        that never outnumber the boxes can always be assigned to them.
        """
        held = hold(self.consultations & ~self.optional, setup)
        return span(held) if len(self.boxes) > 1 else held


def exact_options(
    schedule: Schedule, doctor_day: int, boxes: Iterable[int], freed: set[int]
) -> list[Option]:
    """List every way to consult in these boxes, around the doctor-days that are not freed."""
    problem = schedule.problem
    details = problem.doctor_days[doctor_day]
    options = []
    for box in boxes:
        if problem.rate(doctor_day, box) > FORBIDDEN:
            room = schedule.room_for(doctor_day, box, freed)
            if room and details.allows(room):
                options.append(Option(doctor_day, (box,), room, room & details.flexible))
    if details.allows(0):
        options.append(Option(doctor_day, (), 0))
    return options


def with_tied_options(
    schedule: Schedule, options: Sequence[Option], freed: Collection[int]
) -> list[Option]:
    """Add options by which freed doctor-days can follow those that they are tied to into a box."""
    doctor_days, more = schedule.problem.doctor_days, []
    offered = {(option.doctor_day, option.boxes) for option in options}
    for option in options:
        for other in doctor_days[option.doctor_day].tied if option.boxes else ():
            if other in freed and (other, option.boxes) not in offered:
                offered.add((other, option.boxes))
                room, present = (
                    schedule.room_for(other, option.boxes[0], freed),
                    schedule.consultations[other],
                )
                if present and not present & ~room:
                    more.append(Option(other, option.boxes, present, max_new_procedures=0))
                elif room and doctor_days[other].allows(room):
                    more.append(Option(other, option.boxes, room))
    return [*options, *more]


def stranded_option(schedule: Schedule, doctor_day: int) -> Option:
    """Make the option of leaving a doctor-day without a box."""
    return Option(doctor_day, (), schedule.problem.doctor_days[doctor_day].blocks)
