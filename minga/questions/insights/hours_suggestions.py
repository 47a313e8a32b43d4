"""The half-hour changes to a doctor's day that would gain most [7.4, 8.3]."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from minga.domain import Seat, Verdict, Workday
from minga.questions.insights.findings import AwayDay, BoxMove, HoursSuggestion
from minga.questions.insights.plan_index import PlanIndex
from minga.verifier import verify_draft

MOST_SUGGESTIONS = 8


@dataclass(frozen=True)
class _Retimed:
    """A doctor-day with other hours."""

    old: Workday
    workday: Workday
    seat: Seat
    minutes: int


@dataclass(frozen=True)
class _Candidate:
    """A change of hours that the verifier has not yet confirmed."""

    gain: float
    retimed: _Retimed
    moved: Seat
    """The seat that gets a better box, in that box."""


def find_suggestions(index: PlanIndex, away_days: Iterable[AwayDay]) -> tuple[HoursSuggestion, ...]:
    """Suggest the best change of hours for each day away, if the verifier confirms its gain."""
    best = (
        max(_candidates(index, d), key=lambda candidate: candidate.gain, default=None)
        for d in away_days
    )
    candidates = sorted(
        (candidate for candidate in best if candidate and candidate.gain > 0),
        key=lambda candidate: -candidate.gain,
    )
    distinct = {(i.retimed.seat.doctor, i.moved.day, i.moved.box): i for i in reversed(candidates)}
    chosen = sorted(distinct.values(), key=candidates.index)[:MOST_SUGGESTIONS]
    return tuple(suggestion for candidate in chosen if (suggestion := _confirm(index, candidate)))


def _candidates(index: PlanIndex, away_day: AwayDay) -> Iterator[_Candidate]:
    """Either the doctor's own hours change, or those of the one doctor who is in the way."""
    seat = index.seats[away_day.doctor, away_day.day, away_day.recurrence]
    if not index.moves_alone(seat):
        return
    for obstacle in away_day.obstacles:
        if not obstacle.holders:
            continue
        box = obstacle.box
        for retimed in _retimings(index, seat):
            if not index.in_the_way(retimed.seat, box):
                moved = replace(retimed.seat, box=box)
                yield _Candidate(_worth(index, moved) - _worth(index, seat), retimed, moved)
        if len(holders := index.in_the_way(seat, box)) == 1:
            holder, moved = holders[0], replace(seat, box=box)
            for retimed in _retimings(index, holder):
                clear = not index.hold(retimed.seat.consultations) & index.hold(seat.consultations)
                if clear and not index.in_the_way(retimed.seat, box):
                    gain = _worth(index, moved) + _worth(index, retimed.seat)
                    yield _Candidate(
                        gain - _worth(index, seat) - _worth(index, holder), retimed, moved
                    )


def _retimings(index: PlanIndex, seat: Seat) -> Iterator[_Retimed]:
    """The whole day later or earlier; or only its start later, or its end sooner."""
    week = index.hospital.week
    size = max(30 // week.block_minutes, 1)
    if (old := _workday(index, seat)) is None:
        return
    for step, gone in ((size, old.blocks[:size]), (-size, old.blocks[-size:])):
        minutes = step * week.block_minutes
        if week.start <= old.blocks[0] + step and old.blocks[-1] + step < week.end:
            parts = seat.consultations, seat.procedures, seat.unseated
            seated, procedures, unseated = (tuple(b + step for b in part) for part in parts)
            shifted = replace(seat, consultations=seated, procedures=procedures, unseated=unseated)
            yield _Retimed(old, old.shifted(step), shifted, minutes)
        if set(gone) < set(seat.consultations):
            left = tuple(block for block in seat.consultations if block not in gone)
            yield _Retimed(old, old.without(gone), replace(seat, consultations=left), minutes)


def _workday(index: PlanIndex, seat: Seat) -> Workday | None:
    """Find the row that a seat is for. None if the seat has only some of the row's dates."""
    rows = index.doctors[seat.doctor].workdays
    return next((r for r in rows if (r.day, r.recurrence) == (seat.day, seat.recurrence)), None)


def _worth(index: PlanIndex, seat: Seat) -> float:
    doctor = index.doctors[seat.doctor]
    rate = index.valuation.weight(doctor) * index.points(doctor, index.boxes[seat.box or ""])
    return rate * len(seat.consultations) * seat.recurrence.share(seat.day, index.year)


def _confirm(index: PlanIndex, candidate: _Candidate) -> HoursSuggestion | None:
    """A change can clash only with those who use its boxes, so the verifier is shown only them."""
    seat, workday, moved = candidate.retimed.seat, candidate.retimed.workday, candidate.moved
    old, boxes = candidate.retimed.old, {seat.box, moved.box}
    names = {other.doctor for other in index.draft.agenda if other.box in boxes} | {moved.doctor}
    doctors = {name: doctor for name, doctor in index.doctors.items() if name in names}
    seats = {key: other for key, other in index.seats.items() if other.doctor in names}
    pins = tuple(pin for pin in index.hospital.pins if pin.doctor in names)

    def verify() -> Verdict:
        hospital = replace(index.hospital, doctors=tuple(doctors.values()), pins=pins)
        draft = replace(index.draft, agenda=tuple(seats.values()))
        return verify_draft(hospital, draft, index.params)

    before = verify().value.total
    week = tuple(workday if day == old else day for day in doctors[seat.doctor].workdays)
    doctors[seat.doctor] = replace(doctors[seat.doctor], workdays=week)
    seats |= {changed.key: changed for changed in (seat, moved)}
    verdict = verify()
    gain = round(verdict.value.total - before, 6)
    if verdict.violations or gain <= 0:
        return None
    move = BoxMove(moved.doctor, index.seats[moved.key].box or "", moved.box or "")
    hours = old.blocks, workday.blocks
    return HoursSuggestion(
        seat.doctor, seat.day, candidate.retimed.minutes, *hours, (move,), gain, seat.recurrence
    )
