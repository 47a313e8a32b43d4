"""Why each doctor-day outside the specialty's boxes is there."""

from minga.analysis.insights.findings import AwayDay, Obstacle
from minga.analysis.insights.plan_index import PlanIndex
from minga.domain import Seat


def find_detours(board: PlanIndex) -> tuple[AwayDay, ...]:
    return tuple(
        _detour(board, seat, seat.box)
        for seat in board.draft.agenda
        if seat.box is not None
        and board.doctors[seat.doctor].specialty not in board.ownership.owners[seat.box]
    )


def _detour(board: PlanIndex, seat: Seat, name: str) -> AwayDay:
    doctor, present = board.doctors[seat.doctor], board.boxes[name]
    worth, obstacles = board.points(doctor, present), []
    for box in board.hospital.boxes:
        own = doctor.specialty in board.ownership.owners[box.name]
        if (points := board.points(doctor, box)) > worth or own:
            rule = board.forbidding_rule(doctor, seat.day, box)
            holders = () if rule else board.in_the_way(seat, box.name)
            obstacles.append((points, Obstacle(box.name, own, rule, holders)))
    ranked = tuple(obstacle for _, obstacle in sorted(obstacles, key=lambda entry: -entry[0]))
    match = board.match(doctor, present)
    return AwayDay(seat.doctor, seat.day, name, match, seat.consultations, ranked)
