"""The search that fits a week into very few boxes."""

from minga.domain import Draft, Preassignment
from minga.params import Params
from minga.planning.agenda import pack_week, take_packed
from minga.schedule import Schedule, layout_problem, list_seats, ownerless_problem
from minga.verifier import verify_draft
from tests.build import MON, box, doctor, hospital

PARAMS = Params()


def test_procedures_go_to_the_days_and_times_where_they_save_the_box():
    # Monday's overlap of three blocks, setup included, takes Ana's two and one of Bea's.
    # Bea's other one is needed on Tuesday.
    staff = [
        doctor("Ana", "Eye", range(16, 22), procedure_blocks=2),
        doctor("Bea", "Eye", range(20, 26), range(20, 24), procedure_blocks=2),
        doctor("Carl", "Eye", [], range(16, 20)),
    ]
    site, layout = hospital(staff, [box("A1")]), Preassignment({"A1": ("Eye",)})
    schedule = Schedule(layout_problem(site, layout, PARAMS))
    assert take_packed(schedule, pack_week(schedule.problem, PARAMS.solver))
    assert [seat.procedures for seat in list_seats(schedule)] == [(20, 21), (20,), (20,), ()]
    assert not verify_draft(site, Draft(layout, list_seats(schedule), ""), PARAMS).violations


def test_a_break_takes_a_short_shift_once_that_has_moved_into_it():
    staff = [doctor("Ana", "Eye", [16, 17, 22, 23]), doctor("Bea", "Eye", [17, 18])]
    problem = ownerless_problem(hospital(staff, [box("A1")]), PARAMS)
    assert pack_week(problem, PARAMS.solver) is None
    packed = pack_week(problem, PARAMS.solver, {("Bea", MON): range(-1, 4)})
    assert ([choice.step for choice in packed.choices], packed.shift_costs) == ([0, 2], (1, 2, 2))
