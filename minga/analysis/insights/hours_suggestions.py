"""The half-hour changes to a doctor's day that would gain most [7.4, 8.3]."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.analysis.insights.findings import AwayDay, HoursSuggestion, Move
from minga.analysis.insights.plan_index import PlanIndex
from minga.domain import Draft, Hospital, Seat, Verdict, Workday
from minga.plan_files import write_plan
from minga.verifier import verify_plan

MOST = 8


@dataclass(frozen=True)
class _Retimed:
    """A doctor-day with other hours."""

    workday: Workday
    seat: Seat
    minutes: int


@dataclass(frozen=True)
class _Idea:
    gain: float
    retimed: _Retimed
    moved: Seat
    """The seat that gets a better box, in that box."""


def find_nudges(board: PlanIndex, detours: Iterable[AwayDay]) -> tuple[HoursSuggestion, ...]:
    """The best idea for each doctor-day away from home, if the verifier confirms its gain."""
    best = (max(_ideas(board, d), key=lambda idea: idea.gain, default=None) for d in detours)
    ideas = sorted((idea for idea in best if idea and idea.gain > 0), key=lambda idea: -idea.gain)
    distinct = {(i.retimed.seat.doctor, i.moved.day, i.moved.box): i for i in reversed(ideas)}
    chosen = sorted(distinct.values(), key=ideas.index)[:MOST]
    before = _verify(board, board.hospital, board.draft).value.total if chosen else 0
    return tuple(nudge for idea in chosen if (nudge := _confirm(board, idea, before)))


def _ideas(board: PlanIndex, detour: AwayDay) -> Iterator[_Idea]:
    """Either the doctor's own hours change, or those of the one doctor who is in the way."""
    seat = board.seats[detour.doctor, detour.day]
    for obstacle in detour.obstacles:
        if not obstacle.holders:
            continue
        box = obstacle.box
        for retimed in _retimings(board, seat):
            if not board.in_the_way(retimed.seat, box):
                moved = replace(retimed.seat, box=box)
                yield _Idea(_worth(board, moved) - _worth(board, seat), retimed, moved)
        if len(obstacle.holders) == 1:
            holder, moved = board.seats[obstacle.holders[0], seat.day], replace(seat, box=box)
            for retimed in _retimings(board, holder):
                clear = not board.hold(retimed.seat.consultations) & board.hold(seat.consultations)
                if clear and not board.in_the_way(retimed.seat, box):
                    gain = _worth(board, moved) + _worth(board, retimed.seat)
                    yield _Idea(gain - _worth(board, seat) - _worth(board, holder), retimed, moved)


def _retimings(board: PlanIndex, seat: Seat) -> Iterator[_Retimed]:
    """The whole day later or earlier; or only its start later, or its end sooner."""
    week = board.hospital.week
    size = max(30 // week.block_minutes, 1)
    old = _workday(board, seat)
    for step, gone in ((size, old.blocks[:size]), (-size, old.blocks[-size:])):
        minutes = step * week.block_minutes
        if week.start <= old.blocks[0] + step and old.blocks[-1] + step < week.end:
            parts = seat.consultations, seat.procedures, seat.unseated
            shifted = (tuple(block + step for block in part) for part in parts)
            yield _Retimed(
                old.shifted(step), Seat(seat.doctor, seat.day, seat.box, *shifted), minutes
            )
        if set(gone) < set(seat.consultations):
            left = tuple(block for block in seat.consultations if block not in gone)
            yield _Retimed(old.without(gone), replace(seat, consultations=left), minutes)


def _workday(board: PlanIndex, seat: Seat) -> Workday:
    return next(day for day in board.doctors[seat.doctor].workdays if day.day == seat.day)


def _worth(board: PlanIndex, seat: Seat) -> float:
    doctor = board.doctors[seat.doctor]
    rate = board.valuation.weight(doctor) * board.points(doctor, board.boxes[seat.box or ""])
    return rate * len(seat.consultations)


def _confirm(board: PlanIndex, idea: _Idea, before: float) -> HoursSuggestion | None:
    seat, workday, moved = idea.retimed.seat, idea.retimed.workday, idea.moved
    doctor = board.doctors[seat.doctor]
    week = tuple(workday if day.day == seat.day else day for day in doctor.workdays)
    doctors = board.doctors | {doctor.name: replace(doctor, workdays=week)}
    seats = board.seats | {(s.doctor, s.day): s for s in (seat, moved)}
    hospital = replace(board.hospital, doctors=tuple(doctors.values()))
    verdict = _verify(board, hospital, replace(board.draft, agenda=tuple(seats.values())))
    gain = round(verdict.value.total - before, 6)
    if verdict.violations or gain <= 0:
        return None
    move = Move(moved.doctor, board.seats[moved.doctor, moved.day].box or "", moved.box or "")
    hours = _workday(board, seat).blocks, workday.blocks
    return HoursSuggestion(seat.doctor, seat.day, idea.retimed.minutes, *hours, (move,), gain)


def _verify(board: PlanIndex, hospital: Hospital, draft: Draft) -> Verdict:
    with TemporaryDirectory() as folder:
        write_plan(Path(folder), hospital, draft, board.params)
        return verify_plan(Path(folder), hospital, board.params)
