"""One box all week: the searches, their bound, and the trade of value for more."""

from itertools import product
from random import Random

import pytest

import minga
from benchmarks.generate import generate
from benchmarks.generate.planted import planted_week
from minga.domain import Preassignment, Specialty
from minga.params import Params
from minga.planning.agenda import AgendaSolver, MipSolver, bound_one_box, find_prices
from minga.planning.agenda.mip.one_box import one_box_by_mips
from minga.planning.agenda.one_box.weeks import count_in_one_box
from minga.report.terminal import describe_summary
from minga.schedule import Schedule, in_box, layout_problem
from minga.verifier import verify_draft
from tests.build import box, doctor, hospital

OWNERS = Preassignment({"A1": ("X",), "A2": ("X",), "A3": ("Y",)})


def random_week(seed):
    """Four doctors, on two or three days, of whom at most three work at once."""
    rng = Random(seed)
    days = [[[] for _ in range(3)] for _ in range(4)]
    for day in range(3):
        for member in rng.sample(range(4), 3):
            start = rng.choice((16, 16, 18, 22))
            days[member][day] = range(start, start + rng.randint(2, 4))
    staff = [doctor(f"D{n}", "XXXY"[n], *week) for n, week in enumerate(days) if any(week)]
    return layout_problem(
        hospital(staff, map(box, OWNERS.owners), map(Specialty, "XY")), OWNERS, Params()
    )


def every_agenda(problem):
    """List the value and the doctors in one box of each way to seat everyone."""
    schedule, found = Schedule(problem), set()

    def ways(day):
        for boxes in product(range(3), repeat=len(day)):
            schedule.place(
                {d: in_box(b, schedule.consultations(d)) for d, b in zip(day, boxes, strict=True)}
            )
            if not any(schedule.in_the_way(d, schedule[d]) for d in day):
                yield {d: schedule[d] for d in day}

    for days in product(*(list(ways(day)) for day in problem.on_day)):
        for seats in days:
            schedule.place(seats)
        found.add((schedule.value(), count_in_one_box(schedule)))
    return found


@pytest.mark.parametrize("seed", range(12))
def test_brute_force_agrees_on_the_most_in_one_box_and_the_bound_holds(seed):
    problem = random_week(seed)
    agendas = every_agenda(problem)
    solver = AgendaSolver(problem)
    assert solver.seat_everyone()
    solver.finish()
    assert (solver.schedule.value(), count_in_one_box(solver.schedule)) == max(agendas)
    dual = find_prices(problem, solver.schedule.value(), 100).best
    for value, doctors in agendas:
        assert bound_one_box(problem, dual, value) >= doctors


def triangle():
    """Three of X, each two of whom meet on some day, have two boxes of their own and one of Y."""
    shift = range(16, 20)
    staff = [
        doctor("D1", "X", shift, shift, []),
        doctor("D2", "X", [], shift, shift),
        doctor("D3", "X", shift, [], shift),
        doctor("D4", "Y", [], [], [], shift),
    ]
    return hospital(staff, [box(name, owners=owners) for name, owners in OWNERS.owners.items()])


@pytest.mark.parametrize(
    ("share", "kept", "said"),
    [
        (0, 3, "No way was found to keep more for 0.50% of the agenda's value."),
        (0.14, 3, "No way was found to keep more for 14.00% of the agenda's value."),
        (0.15, 4, "To keep 1 more doctor in one box, 14.29% of the agenda's value was given up."),
    ],
)
def test_value_is_given_up_only_within_the_share(share, kept, said):
    # The 28 blocks are worth 80 each. A week in Y's box loses 8 × 40, which is a seventh.
    plan = minga.plan(triangle(), Params(agenda={"one_box_share": share}))
    assert plan.verdict.one_box_all_week == plan.bounds.one_box == kept
    assert plan.verdict.value.agenda == 28 * 80 - 320 * (kept - 3)
    assert said in describe_summary(plan.summary)
    assert ("no more than 3 can keep one" in describe_summary(plan.summary)) == (kept == 3)


def test_the_setting_gives_the_plan_that_the_report_offers():
    site = generate(4, doctors=50, boxes=28, specialties=8, corridors=2, load=1.1)
    plain, traded = (
        minga.plan(site, Params(agenda={"one_box_share": share}, solver={"effort": "quick"}))
        for share in (0, 0.005)
    )
    offer = plain.summary["one_box"]["trade"]
    assert offer["doctors"] > 0 and traded.summary["one_box"]["trade"] == offer | {"taken": True}
    assert traded.verdict.one_box_all_week == plain.verdict.one_box_all_week + offer["doctors"]
    assert traded.verdict.value.agenda == pytest.approx(plain.verdict.value.agenda - offer["cost"])
    assert offer["cost"] <= 0.005 * plain.verdict.value.agenda
    assert "set agenda.one_box_share to 0.005" in describe_summary(plain.summary)


@pytest.mark.parametrize(("seed", "fill"), [(0, 0.8), (1, 0.9), (2, 1.0)])
def test_everyone_keeps_one_box_where_a_known_plan_shows_that_they_can(seed, fill):
    known = planted_week(seed, fill=fill)
    layout = known.plan.preassignment
    solver = AgendaSolver(layout_problem(known.hospital, layout, known.params))
    assert solver.seat_everyone()
    draft = solver.finish()
    verdict = verify_draft(known.hospital, draft, known.params)
    assert (verdict.violations, verdict.one_box_all_week) == ((), 84)


@pytest.mark.parametrize("solver", ["cplex", "highs"])
def test_small_mips_alone_mend_a_week_too_large_for_one_mip(solver):
    # Twenty pairs meet on four days in two boxes of their own, and change places every day.
    staff = [doctor(f"D{n:02}", f"S{n // 2:02}", *[range(16, 20)] * 4) for n in range(40)]
    layout = Preassignment({f"A{n:02}": (f"S{n // 2:02}",) for n in range(40)})
    params = Params(solver={"name": solver})
    problem = layout_problem(hospital(staff, map(box, layout.owners)), layout, params)
    schedule = Schedule(problem)
    for d, row in enumerate(problem.doctor_days):
        schedule.place({d: in_box(row.doctor ^ row.day % 2, row.blocks)})
    one_box_by_mips(mips := MipSolver(schedule))
    assert mips.engines == [solver] * 20 and count_in_one_box(schedule) == 40
    assert schedule.value() == 40 * 16 * 80


def test_from_a_baseline_the_share_moves_nobody_and_a_note_says_so():
    first = minga.plan(triangle())
    later = minga.plan(triangle(), Params(agenda={"one_box_share": 0.15}), first.as_baseline())
    assert later.draft.agenda == first.draft.agenda
    assert "`minga plan --fresh` uses it for everyone." in later.draft.notes[0]
