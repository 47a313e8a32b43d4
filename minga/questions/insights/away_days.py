"""Why each doctor-day outside the specialty's boxes is there."""

from minga.domain import Seat
from minga.questions.insights.findings import AwayDay, Obstacle
from minga.questions.insights.plan_index import PlanIndex


def find_away_days(index: PlanIndex) -> tuple[AwayDay, ...]:
    """Find each day that a doctor spends in another specialty's box, and what is in the way."""
    return tuple(
        _away_day(index, seat, seat.box)
        for seat in index.draft.agenda
        if seat.box is not None
        and index.doctors[seat.doctor].specialty not in index.ownership.owners[seat.box]
    )


def _away_day(index: PlanIndex, seat: Seat, name: str) -> AwayDay:
    doctor, present = index.doctors[seat.doctor], index.boxes[name]
    worth, obstacles = index.points(doctor, present), []
    near = index.near_home(doctor) if worth >= index.params.values.other_box else index.boxes
    for box in (box for box in index.hospital.boxes if box.name in near):
        is_own = doctor.specialty in index.ownership.owners[box.name]
        if (points := index.points(doctor, box)) > worth or is_own:
            rule = index.forbidding_rule(doctor, seat.day, box)
            seats = () if rule else index.in_the_way(seat, box.name)
            holders = tuple(dict.fromkeys(holder.doctor for holder in seats))
            obstacles.append((points, Obstacle(box.name, is_own, rule, holders)))
    ranked = tuple(obstacle for _, obstacle in sorted(obstacles, key=lambda entry: -entry[0]))
    match = index.match(doctor, present)
    return AwayDay(seat.doctor, seat.day, name, match, seat.consultations, ranked, seat.recurrence)
