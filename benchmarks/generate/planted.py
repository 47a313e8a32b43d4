"""Hospitals built from a known plan: boxes are cut into shifts, and each shift gets a doctor."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from minga.domain import (
    Box,
    Doctor,
    Draft,
    Hospital,
    Preassignment,
    Seat,
    Specialty,
    Week,
    Workday,
)
from minga.params import Params

FLAT_VALUES = {"own_box": 10, "liked_box": 10, "other_box": 10, "own_corridor": 0}
"""With these, every agenda that seats everyone is worth the same."""
BOXES_PER_CORRIDOR = 20


@dataclass(frozen=True)
class Planted:
    """A hospital, the settings that it needs, and a plan that keeps every rule."""

    hospital: Hospital
    settings: dict[str, Any]
    """What its params.yaml holds."""
    plan: Draft

    @property
    def params(self) -> Params:
        """Its settings, with the defaults for the rest."""
        return Params.model_validate(self.settings)


def planted_days(
    seed: int,
    *,
    boxes: int = 20,
    days: int = 5,
    fill: float = 0.95,
    setup: int = 0,
    open_share: float = 0.3,
    breaks: float = 0.0,
    procedures: float = 0.0,
) -> Planted:
    """Cut each day by itself, from 08:00 to 20:00 in quarters of an hour: it is hard to seat.

    `fill` is the share of the boxes' time that is held, setup included. There are six specialties
    for each box, and each may use `open_share` of the boxes. `breaks` is the share of the shifts
    that go to a doctor who was in the box earlier that day, and `procedures` the share of the
    doctor-days that last longer by an hour of procedures at most.
    """
    rng, week = Random(f"planted days {seed}"), Week(tuple(range(days)), 32, 80, 15)
    names = _box_names(boxes)
    open_to = {
        f"S{number:03}": rng.sample(names, max(round(open_share * boxes), 1))
        for number in range(6 * boxes)
    }
    seats: dict[tuple[str, int], Seat] = {}
    for day in week.days:
        at_work = dict.fromkeys(open_to, 0)
        for box in names:
            users = [name for name in open_to if box in open_to[name]] or list(open_to)
            earlier: list[str] = []
            for shift in _cut(rng, week, range(3, 13), fill, setup):
                if len(earlier) > 1 and rng.random() < breaks:
                    doctor = rng.choice(earlier[:-1])
                else:
                    specialty = min(rng.sample(users, min(len(users), 4)), key=at_work.__getitem__)
                    at_work[specialty] += 1
                    doctor = f"{specialty}-{at_work[specialty]}"
                earlier.append(doctor)
                _add_shift(seats, doctor, day, box, shift)
    for key, seat in seats.items():
        if rng.random() < procedures:
            seats[key] = _with_procedures(rng, seat, week)
    return _assemble(names, open_to, list(seats.values()), week, _settings(week, setup))


def planted_week(
    seed: int, *, doctors: int = 84, boxes: int = 16, fill: float = 0.9, setup: int = 0
) -> Planted:
    """Keep every doctor in one box all week, in shifts of one to three hours, with flat values.

    Boxes differ in size. A doctor may use nine in ten of those that are large enough, and half
    the doctors have a box in the known plan that is larger than they need.
    """
    rng, week = Random(f"planted week {seed}"), Week(start=8, end=16, block_minutes=60)
    names = _box_names(boxes)
    by_size = rng.sample(names, boxes)
    open_to: dict[str, list[str]] = {}
    seats: dict[tuple[str, int], Seat] = {}
    for rank, box in enumerate(by_size):
        users = [f"S{number:03}" for number in range(rank, doctors, boxes)]
        for name in users:
            least = rng.choice((max(rank - 1, 0), rng.randint(0, rank)))
            open_to[name] = [b for b in by_size[least:] if b == box or rng.random() < 0.9]
        shifts = [
            (day, shift)
            for day in week.days
            for shift in _cut(rng, week, (1, 1, 1, 2, 2, 3), fill, setup)
        ]
        for turn, (day, shift) in enumerate(rng.sample(shifts, len(shifts)) if users else ()):
            _add_shift(seats, f"{users[turn % len(users)]}-1", day, box, shift)
    settings = _settings(week, setup) | {"values": FLAT_VALUES}
    return _assemble(names, open_to, list(seats.values()), week, settings)


def _box_names(count: int) -> list[str]:
    return [f"C{number // BOXES_PER_CORRIDOR:02}-{number:03}" for number in range(count)]


def _cut(
    rng: Random, week: Week, lengths: Sequence[int], fill: float, setup: int
) -> Iterator[range]:
    """Cut one box's day into shifts, with setup after each and idle blocks between some."""
    idle = sum(rng.random() > fill for _ in range(week.start, week.end))
    left, holds = week.end - week.start + setup - idle, []
    while left > setup:
        holds.append(min(rng.choice(lengths) + setup, left))
        left -= holds[-1]
    pieces, start = holds + [0] * (idle + left), week.start
    for held in rng.sample(pieces, len(pieces)):
        if held:
            yield range(start, start + held - setup)
        start += held or 1


def _add_shift(
    seats: dict[tuple[str, int], Seat], doctor: str, day: int, box: str, shift: range
) -> None:
    before = seats[doctor, day].consultations if (doctor, day) in seats else ()
    seats[doctor, day] = Seat(doctor, day, box, tuple(sorted((*before, *shift))))


def _with_procedures(rng: Random, seat: Seat, week: Week) -> Seat:
    """Lengthen a day at one end, by blocks that the known plan spends on procedures."""
    first, last, count = seat.consultations[0], seat.consultations[-1], rng.randint(1, 4)
    blocks = rng.choice((range(first - count, first), range(last + 1, last + 1 + count)))
    inside = tuple(block for block in blocks if week.start <= block < week.end)
    return Seat(seat.doctor, seat.day, seat.box, seat.consultations, inside)


def _settings(week: Week, setup: int) -> dict[str, Any]:
    hours = {"start": week.clock(week.start), "end": week.clock(week.end)}
    return {
        "week": {**hours, "block_minutes": week.block_minutes},
        "rules": {"setup_blocks": setup},
        "quotas": {"min_boxes": 0},
    }


def _assemble(
    boxes: Sequence[str],
    open_to: Mapping[str, Sequence[str]],
    seats: list[Seat],
    week: Week,
    settings: dict[str, Any],
) -> Planted:
    """Make the hospital that these seats are a plan for. Doctors are named by specialty."""
    seats.sort(key=lambda seat: seat.key)
    weeks: dict[str, list[Seat]] = defaultdict(list)
    for seat in seats:
        weeks[seat.doctor].append(seat)
    doctors = tuple(
        Doctor(
            name,
            name.split("-")[0],
            tuple(
                Workday(s.day, tuple(sorted(s.consultations + s.procedures))) for s in week_seats
            ),
            procedure_blocks=sum(len(seat.procedures) for seat in week_seats),
        )
        for name, week_seats in weeks.items()
    )
    staffed = sorted({doctor.specialty for doctor in doctors})
    rooms = tuple(
        Box(name, name.split("-")[0], only_for=tuple(s for s in staffed if name in open_to[s]))
        for name in boxes
    )
    hospital = Hospital(
        doctors,
        rooms,
        tuple(Specialty(name, min_boxes=0) for name in staffed),
        week=Week(
            tuple(sorted({*Week().days, *week.days})), week.start, week.end, week.block_minutes
        ),
    )
    layout = Preassignment({box.name: (box.only_for or tuple(staffed))[:1] for box in rooms})
    return Planted(hospital, settings, Draft(layout, tuple(seats), "highs"))
