"""Turns the blocks of a doctor's day into seats, however many boxes the day uses."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace

from minga.domain import Recurrence, Seat


def seats_of_day(
    doctor: str,
    day: int,
    recurrence: Recurrence,
    places: Mapping[int, str | None],
    procedures: Collection[int],
) -> list[Seat]:
    """Make a seat for each box that `places` gives to a block, the most used box first.

    The first seat also holds the procedures, and the consultations that have no box.
    """

    def blocks_in(box: str | None) -> tuple[int, ...]:
        return tuple(b for b in sorted(places) if places[b] == box and b not in procedures)

    used = Counter(places[b] for b in sorted(places) if places[b] and b not in procedures)
    seats = [
        Seat(doctor, day, box, blocks_in(box), recurrence=recurrence)
        for box, _ in used.most_common()
    ]
    first, *others = seats or [Seat(doctor, day, None, (), recurrence=recurrence)]
    return [replace(first, procedures=tuple(sorted(procedures)), unseated=blocks_in(None)), *others]
