import random
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import pytest

import minga
from minga.domain import Baseline, Preassignment, Seat, Specialty
from minga.errors import NoRepairError
from minga.params import Params
from minga.plan_io.writing import write_plan
from minga.replanning.repair import inherit_layout, local_repair, repair_agenda
from minga.rules.valuation import Valuation
from tests.build import MON, TUE, box, doctor, hospital

OWNERS = {"A1": "X", "A2": "X", "B1": "Y"}
SPECIALTIES = [Specialty("X"), Specialty("Y")]


def baseline_of(site, owners, seats):
    layout = Preassignment({name: (owner,) for name, owner in owners.items()})
    return Baseline("2027", site, layout, tuple(seats))


def repair(site, baseline, params=None, counts=None):
    params = params or Params()
    layouts = inherit_layout(site, counts or {"X": 2, "Y": 1}, baseline, params)
    return repair_agenda(site, layouts, baseline, params)


def weeks_of(person, boxes):
    """Every way to spend the doctor's week."""
    blocks = [(day.day, block) for day in person.workdays for block in day.blocks]
    for procedures in combinations(blocks, person.procedure_blocks):
        days = []
        for day in person.workdays:
            out = tuple(block for on, block in procedures if on == day.day)
            consults = tuple(block for block in day.blocks if block not in out)
            days.append(
                [
                    Seat(person.name, day.day, b, consults, out)
                    for b in (boxes if consults else [None])
                ]
            )
        yield from product(*days)


def agendas(doctors, boxes, seats=()):
    if not doctors:
        yield seats
        return
    for week in weeks_of(doctors[0], boxes):
        if not any(
            (new.day, new.box) == (old.day, old.box) and abs(a - b) <= 1
            for new in week
            for old in seats
            for a in new.consultations
            for b in old.consultations
        ):
            yield from agendas(doctors[1:], boxes, seats + week)


def disruption(site, baseline, seats):
    unchanged = {person.name for person in site.doctors if person in baseline.hospital.doctors}
    old = {(seat.doctor, seat.day): seat for seat in baseline.agenda}
    pairs = [(seat, old[seat.doctor, seat.day]) for seat in seats if seat.doctor in unchanged]
    moved = sum(new.box != was.box for new, was in pairs)
    return moved, sum(new.procedures != was.procedures for new, was in pairs)


@cache
def random_change(seed):
    """A baseline, today's hospital, and the best (moved, retimed, -value), by brute force."""
    draw = random.Random(seed)

    def person(name, days):
        starts = [draw.randint(16, 22) for _ in range(days)]
        week = [range(start, start + draw.randint(2, 4)) for start in starts]
        return doctor(name, draw.choice("XXY"), *week, procedure_blocks=draw.choice([0, 0, 1, 2]))

    while True:
        staff = [person(f"D{n}", 2 if n == 0 else 1) for n in range(5)]
        if before := list(agendas(staff, list(OWNERS))):
            break
    baseline = baseline_of(
        hospital(staff, map(box, OWNERS), SPECIALTIES), OWNERS, draw.choice(before)
    )
    kind, boxes = draw.choice(["joins", "joins", "changes", "closes"]), list(OWNERS)
    if kind == "closes":
        staff, boxes = staff[:-1], boxes[1:]
    else:
        staff = [*staff, person("New", 1)] if kind == "joins" else [*staff[:-1], person("D4", 1)]
    site = hospital(staff, map(box, boxes), SPECIALTIES)
    by_disruption = {}
    for seats in agendas(staff, boxes):
        by_disruption.setdefault(disruption(site, baseline, seats), []).append(seats)
    if not by_disruption:
        return baseline, site, None
    valuation = Valuation(site, Params())
    value = max(
        valuation.agenda_value(baseline.preassignment, s) for s in by_disruption[min(by_disruption)]
    )
    return baseline, site, (*min(by_disruption), value)


@pytest.mark.slow
@pytest.mark.parametrize("whole", [True, False], ids=["whole", "in parts"])
@pytest.mark.parametrize("seed", range(30))
def test_brute_force_confirms_the_fewest_moves(seed, whole, tmp_path, monkeypatch):
    if not whole:  # As in a hospital of real size.
        monkeypatch.setattr(local_repair, "MOST_FOR_ONE_MIP", 0)
    baseline, site, best = random_change(seed)
    params = Params(solver={"name": "highs" if seed % 5 == 0 else "cplex"})
    if best is None:
        with pytest.raises(minga.NoPlanError) as refusal:
            repair(site, baseline, params)
        assert refusal.value.proven
        return
    draft = repair(site, baseline, params)
    write_plan(tmp_path, site, draft, params)
    verdict = minga.verify(tmp_path, site)
    assert verdict.violations == ()
    found = (*disruption(site, baseline, draft.agenda), verdict.value.agenda)
    assert found[: 3 if whole else 2] == best[: 3 if whole else 2]


@pytest.mark.slow
def test_the_random_changes_need_moves_and_new_times():
    bests = [best for seed in range(30) if (best := random_change(seed)[2])]
    assert sum(moved > 0 for moved, _, _ in bests) >= 5
    assert sum(retimed > 0 for _, retimed, _ in bests) >= 2


STAFF = [doctor("D1", "X", [16, 17]), doctor("D2", "Y", [16, 17])]
BEFORE = baseline_of(
    hospital(STAFF, map(box, OWNERS)),
    OWNERS,
    [Seat("D1", MON, "A2", (16, 17)), Seat("D2", MON, "A1", (16, 17))],
)


def test_nobody_is_moved_for_value_alone():
    assert repair(BEFORE.hospital, BEFORE).agenda == BEFORE.agenda


def test_a_doctor_whose_monday_changed_keeps_tuesday_as_it_was():
    def staffed(monday):
        person = doctor("D1", "X", monday, range(16, 20), procedure_blocks=1)
        return hospital([person], map(box, OWNERS), SPECIALTIES)

    tuesday = Seat("D1", TUE, "A2", (16, 17, 19), (18,))
    before = baseline_of(staffed([16, 17]), OWNERS, [Seat("D1", MON, "A2", (16, 17)), tuesday])
    assert repair(staffed([16, 17, 18]), before).agenda == (
        Seat("D1", MON, "A2", (16, 17, 18)),
        tuesday,
    )


def test_a_new_box_goes_to_the_specialty_that_is_short():
    site = hospital(STAFF, map(box, [*OWNERS, "A3"]))
    draft = repair(site, BEFORE, counts={"X": 2, "Y": 2})
    assert draft.preassignment.owners == BEFORE.preassignment.owners | {"A3": ("Y",)}
    assert "A3 to Y" in draft.notes[0]


@pytest.mark.parametrize(
    ("site", "cause"),
    [
        (hospital(STAFF, map(box, ["A1", "A2"])), "Y would own 0 of the boxes"),
        (
            hospital(STAFF, [box("A1", equipped_for=("Y",)), box("A2"), box("B1")]),
            "A1 belongs to X",
        ),
        (hospital(STAFF, map(box, OWNERS), (), [("together", "X", "Y")]), "share no corridor"),
        (
            hospital(
                [*STAFF, doctor("D3", "Y", [16])],
                map(box, OWNERS),
                [replace(SPECIALTIES[1], stays_in_corridor=True)],
            ),
            "Monday 08:00",
        ),
    ],
)
def test_a_pre_assignment_that_cannot_work_is_said_so_with_an_offer(site, cause):
    with pytest.raises(NoRepairError) as refusal:
        repair(site, BEFORE)
    assert refusal.value.proven
    assert cause in str(refusal.value)
    assert "minga plan" in str(refusal.value)
