"""Turns seats into rows, and rows into seats. A doctor's day has one seat for each of its boxes."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from minga.domain import Baseline, Draft, Hospital, Preassignment, Recurrence, Seat, runs
from minga.plan_io.rows.format import (
    CONSULTATION,
    FIRST_ROW,
    PROCEDURE,
    AgendaRow,
    OwnerRow,
    PlanRows,
)


def rows_of(hospital: Hospital, plan: Baseline | Draft) -> PlanRows:
    """Make a row for each owner and each unbroken run, ordered and numbered as in the files."""
    rows, length = PlanRows([], []), hospital.week.block_minutes
    for box in hospital.boxes:
        for owner in plan.preassignment.owners.get(box.name, ()):
            rows.owners.append(OwnerRow(FIRST_ROW + len(rows.owners), box.name, owner))
    for seat in sorted(plan.agenda, key=lambda seat: seat.key):
        spells = [(*run, CONSULTATION, seat.box or "") for run in runs(seat.consultations)]
        spells += [(*run, PROCEDURE, "") for run in runs(seat.procedures)]
        spells += [(*run, CONSULTATION, "") for run in runs(seat.unseated)]
        for start, end, activity, place in sorted(spells):
            when = seat.day, start * length, end * length
            number = FIRST_ROW + len(rows.agenda)
            rows.agenda.append(
                AgendaRow(number, seat.doctor, *when, activity, place, seat.recurrence)
            )
    return rows


def draft_of(hospital: Hospital, rows: PlanRows) -> Draft:
    """Make a draft of rows, which need not keep the rules. Where two overlap, the later one holds.

    Unknown doctors and owners are left out, and consultations in an unknown box are unseated.
    """
    doctors = {doctor.name for doctor in hospital.doctors}
    specialties = {specialty.name for specialty in hospital.specialties}
    owners: dict[str, tuple[str, ...]] = {box.name: () for box in hospital.boxes}
    for owned in rows.owners:
        is_known = owned.box in owners and owned.specialty in specialties
        if is_known and owned.specialty not in owners[owned.box]:
            owners[owned.box] += (owned.specialty,)
    places: dict[tuple[str, int, Recurrence], dict[int, str | None]] = defaultdict(dict)
    procedures: dict[tuple[str, int, Recurrence], set[int]] = defaultdict(set)
    for row in rows.agenda:
        if row.doctor in doctors:
            key = row.doctor, row.day, row.recurrence
            for block in row.blocks(hospital.week.block_minutes):
                places[key][block] = row.box if row.box in owners else None
                if row.activity == PROCEDURE:
                    procedures[key].add(block)
    agenda = (
        seat for key in sorted(places) for seat in seats_of_day(*key, places[key], procedures[key])
    )
    return Draft(Preassignment(owners), tuple(agenda), solver="")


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
