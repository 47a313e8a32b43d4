from dataclasses import replace

import pytest

import minga
from benchmarks.generate import generate
from minga.domain import Layouts, Preassignment, Seat, Specialty
from minga.params import Params
from minga.planning.agenda.greedy import greedy_start
from minga.planning.agenda.local_search.search import LocalSearch
from minga.planning.agenda.procedures import gather_procedures
from minga.planning.corridors import whole_model as small_hospitals
from minga.planning.corridors.distribution import distribute
from minga.planning.drafting import solve_agenda
from minga.planning.score import score
from minga.schedule import layout_problem, list_seats, take_seats
from minga.solvers import engine
from tests.build import MON, TUE, box, doctor, hospital

SMALL = {"doctors": 28, "boxes": 16, "specialties": 6, "corridors": 3, "days": 4}


def layout(**owners):
    return Preassignment({name: (owner,) for name, owner in owners.items()})


def test_the_greedy_start_puts_procedures_at_the_peak_and_long_days_first():
    doctors = [
        doctor("Short", "X", [18, 19]),
        doctor("Long", "X", range(16, 22), procedure_blocks=1),
    ]
    site = hospital(doctors, [box("A1"), box("A2")], [Specialty("Y")])
    seats = list_seats(greedy_start(layout_problem(site, layout(A1="Y", A2="X"), Params())))
    assert seats == (
        Seat("Long", MON, "A2", (16, 17, 19, 20, 21), (18,)),
        Seat("Short", MON, "A1", (18, 19)),
    )


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["cplex", "highs"])
def test_small_mips_come_as_near_as_the_whole_model_proves_possible(solver):
    site = generate(3, **SMALL, blocks_per_day=8, load=1.15)
    parts = minga.plan(site, Params(solver={"name": solver, "target_gap": 0}))
    name = "auto" if solver == "cplex" else solver
    settings = {"solver": {"name": name, "target_gap": 0}, "agenda": {"method": "whole"}}
    whole = minga.plan(site, Params(**settings))
    assert (parts.draft.solver, whole.draft.solver) == (solver, "highs")
    assert parts.draft.mips > 0
    assert whole.bounds.agenda == pytest.approx(whole.verdict.value.agenda)
    assert 0.995 * whole.bounds.agenda <= parts.verdict.value.agenda <= whole.bounds.agenda + 1e-6
    assert parts.bounds.agenda >= whole.verdict.value.agenda - 1e-6


def test_the_whole_model_is_refused_by_name_where_the_licence_is_too_small():
    if engine.choose_engine("auto", 10**6) == "cplex":
        pytest.skip("this CPLEX has a full licence")
    settings = Params(solver={"name": "cplex", "effort": "quick"}, agenda={"method": "whole"})
    with pytest.raises(minga.UsageError, match="free CPLEX takes 1,000"):
        minga.plan(generate(3, **SMALL, blocks_per_day=8), settings)


@pytest.mark.slow
def test_the_same_hospital_gives_the_same_agenda():
    site, params = generate(1, **SMALL, blocks_per_day=8), Params()
    layouts = distribute(site, score(site, params).counts, params)
    assert solve_agenda(site, layouts, params) == solve_agenda(site, layouts, params)


@pytest.mark.parametrize("whole_model", [True, False])
def test_another_layout_is_taken_when_the_first_leaves_no_agenda(whole_model, monkeypatch):
    if not whole_model:  # As in a hospital of real size.
        monkeypatch.setattr(small_hospitals, "MOST_TO_DECIDE", 0)
    # X's three doctors stay in X's corridor, and only corridor B holds three.
    doctors = [doctor(f"D{n}", "X", [16, 17]) for n in range(3)] + [doctor("E", "Y", [20])]
    boxes = [box(name) for name in ("A1", "B1", "B2", "B3")]
    site = hospital(doctors, boxes, [Specialty("X", stays_in_corridor=True)])
    draft = solve_agenda(site, Layouts((layout(A1="X", B1="Y", B2="Y", B3="Y"),)), Params())
    assert [name[0] for name, owners in draft.preassignment.owners.items() if "X" in owners] == [
        "B"
    ]
    assert {seat.box for seat in draft.agenda if seat.doctor != "E"} == {"B1", "B2", "B3"}
    assert "another was taken" in draft.notes[0]


def test_no_plan_names_the_day_and_time():
    # Each doctor could avoid any one block, but one procedure each does not part them.
    doctors = [doctor(name, "X", [], range(18, 22), procedure_blocks=1) for name in ("D1", "D2")]
    with pytest.raises(minga.NoPlanError, match=r"Tuesday (09|10):") as raised:
        minga.plan(hospital(doctors, [box("A1")]))
    assert raised.value.proven


def test_doctors_keep_one_box_and_the_full_time_doctor_comes_first():
    # Three doctors meet in pairs on three days, in two boxes: one of them has to change box.
    shift = [16, 17]
    doctors = [
        doctor("D1", "X", shift, shift, []),
        doctor("D2", "X", [], shift, shift),
        doctor("D3", "X", shift, [], shift),
    ]
    for part_time in range(3):
        staff = [
            replace(d, contract_hours=11 if n == part_time else 44) for n, d in enumerate(doctors)
        ]
        site = hospital(staff, [box("A1"), box("A2")])
        problem = layout_problem(site, layout(A1="X", A2="X"), Params())
        schedule = greedy_start(problem)
        LocalSearch(problem).keep_one_box(schedule)
        used = [len({schedule.box(doctor_day) for doctor_day in week}) for week in problem.week_of]
        assert used == [1 + (index == part_time) for index in range(3)]
        assert schedule.value() == 4 * 80 + 8 * 100


def test_scattered_procedures_are_gathered():
    site = hospital([doctor("D1", "X", [], range(16, 22), procedure_blocks=2)], [box("A1")])
    schedule = greedy_start(layout_problem(site, layout(A1="X"), Params()))
    scattered = Seat("D1", TUE, "A1", (16, 18, 20, 21), (17, 19))
    take_seats(schedule, [scattered])
    gather_procedures(schedule)
    assert list_seats(schedule) == (
        replace(scattered, consultations=(16, 17, 18, 19), procedures=(20, 21)),
    )


def test_the_whole_model_is_refused_with_its_size_where_memory_is_short():
    settings = Params(solver={"memory_gb": 0.1, "effort": "quick"}, agenda={"method": "whole"})
    with pytest.raises(minga.UsageError, match=r"Stage two in one MIP would have [\d,]+ variables"):
        minga.plan(generate(3, **SMALL, blocks_per_day=8), settings)
