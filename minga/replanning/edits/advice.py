"""Says which boxes would do for each doctor whose box breaks a rule."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from minga.domain import Baseline, Box, Seat, hold, mask_of
from minga.params import Params
from minga.rules import Ownership, Valuation
from minga.translation import listing, message, plural

_MOST_DAYS = 12


def advise_on_seats(plan: Baseline, params: Params) -> list[str]:
    """For each doctor's day that cannot stay where it is, say who is in the way and where it fits.

    Each box that is offered is free and permitted for the whole day, with everyone else in place.
    """
    lines = list(_Adviser(plan, params).lines())
    if more := lines[_MOST_DAYS:]:
        return [*lines[:_MOST_DAYS], message("And {n} more.", n=len(more))]
    return lines


class _Adviser:
    def __init__(self, plan: Baseline, params: Params) -> None:
        self._plan, self._params, self._hospital = plan, params, plan.hospital
        self._valuation = Valuation(plan.hospital, params)
        self._ownership = Ownership(plan.hospital, plan.preassignment)
        self._doctors = {doctor.name: doctor for doctor in plan.hospital.doctors}
        self._boxes = {box.name: box for box in plan.hospital.boxes}
        self._users: dict[tuple[str | None, int], list[Seat]] = defaultdict(list)
        for seat in plan.agenda:
            self._users[seat.box, seat.day].append(seat)

    def lines(self) -> Iterator[str]:
        days = defaultdict(list)
        for seat in self._plan.agenda:
            days[seat.key].append(seat)
        for seats in days.values():
            if len(seats) > 1 or self._is_misplaced(seats[0]):
                yield self._advise(seats)

    def _is_misplaced(self, seat: Seat) -> bool:
        if seat.unseated and not self._params.agenda.partial:
            return True
        return seat.box is not None and not self._fits(seat, self._boxes[seat.box])

    def _advise(self, seats: list[Seat]) -> str:
        blocks = sorted(block for s in seats for block in (*s.consultations, *s.unseated))
        day = replace(seats[0], consultations=tuple(blocks))
        doctor = self._doctors[day.doctor]
        when = self._hospital.week.describe(day.day, blocks, day.recurrence)
        line = f"{doctor.name}, " + when + ":"
        for seat in seats:
            if seat.box and (others := self._in_the_way(seat, seat.box)):
                line += " " + plural(
                    len(others),
                    "{names} is in the way in box {box}.",
                    "{names} are in the way in box {box}.",
                    names=listing(others),
                    box=seat.box,
                )
        free = [box for box in self._hospital.boxes if self._fits(day, box)]
        free.sort(key=lambda box: -self._valuation.points(doctor, box, self._ownership))
        if not free:
            return line + " " + message("No box would do, unless someone else moves.")
        return (
            line
            + " "
            + plural(
                len(free),
                "Box {boxes} would do.",
                "These boxes would do, the best first: {boxes}.",
                boxes=listing([box.name for box in free]),
            )
        )

    def _fits(self, seat: Seat, box: Box) -> bool:
        doctor, rules = self._doctors[seat.doctor], self._valuation.rules
        return not (
            self._in_the_way(seat, box.name)
            or rules.forbidding(doctor, seat.day, box, self._ownership)
        )

    def _in_the_way(self, seat: Seat, box: str) -> list[str]:
        def held(some: Seat) -> int:
            return hold(mask_of(some.consultations), self._params.rules.setup_blocks)

        def dates(some: Seat) -> int:
            return some.recurrence.mask(some.day, self._hospital.year)

        return [
            other.doctor
            for other in self._users[box, seat.day]
            if other.doctor != seat.doctor
            and held(other) & held(seat)
            and dates(other) & dates(seat)
        ]
