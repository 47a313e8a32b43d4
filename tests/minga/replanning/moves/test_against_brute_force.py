"""On random tiny hospitals and baselines, trying everything confirms value less moves."""

import random
from dataclasses import replace
from functools import cache

import pytest

import minga
from minga.domain import Baseline
from minga.params import MoveParams
from minga.replanning.moves import exact
from tests.brute_force import Oracle, box_counts, random_hospital, random_shared_hospital

pytestmark = pytest.mark.slow

TIE = 1e-4
SEEDS = range(48)


class Whimsical(Oracle):
    """Finds valid agendas that have nothing to do with value."""

    def _block_value(self, layout, person, place):
        return random.Random(person.name + place.name).random()


class Priced(Oracle):
    """Charges for each move, and a little more, so that the fewest moves win a tie."""

    def __init__(self, hospital, params, baseline):
        super().__init__(hospital, params)
        self.moves, self.baseline = params.moves, baseline
        self.old = {(seat.doctor, seat.day): seat.box for seat in baseline.agenda}

    def _boxes_for(self, layout, person, workday, procedures):
        old, cost = self.old[person.name, workday.day], self.moves.day_cost + TIE
        choices = super()._boxes_for(layout, person, workday, procedures)
        return [(name, value - cost * (name != old)) for name, value in choices]

    def changed(self, layout):
        old = self.baseline.preassignment.owners
        return sum(owners[0] != old[box][0] for box, owners in layout.owners.items())

    def plans(self):
        """Each layout that has an agenda, with its best agenda and whole value, net of moves."""
        return [
            (layout, agenda - price, value + agenda - price)
            for layout, value in self.preassignments()
            if (agenda := self.best_agenda_value(layout)) is not None
            for price in [(self.moves.box_cost + TIE) * self.changed(layout)]
        ]

    def net(self, plan):
        days = sum(seat.box != self.old[seat.doctor, seat.day] for seat in plan.draft.agenda)
        boxes = self.changed(plan.draft.preassignment)
        price = (self.moves.box_cost + TIE) * boxes + (self.moves.day_cost + TIE) * days
        return plan.verdict.value.total - price


@cache
def case(seed):
    """An oracle with a baseline, and the settings. One baseline in three may break any rule."""
    draw = random.Random(f"moves {seed}")
    while True:
        make = random_shared_hospital if seed % 4 == 3 else random_hospital
        hospital, params = make(draw.getrandbits(30))
        whim = Whimsical(hospital, params)
        layouts = [layout for layout, _ in whim.preassignments()]
        if layouts and (found := whim.best_agenda(layout := draw.choice(layouts))):
            break
    seats = found[1]
    if seed % 3 == 2:
        layout = draw.choice(whim.layouts())
        seats = tuple(replace(s, box=s.box and draw.choice(hospital.boxes).name) for s in seats)
    moves = MoveParams(
        box_cost=draw.choice([0, 30, 150, 1000]),
        day_cost=draw.choice([0, 20, 200]),
        most_boxes=draw.choice([None, None, 0, 1, 2]),
    )
    params = params.model_copy(update={"moves": moves})
    return Priced(hospital, params, Baseline("today", hospital, layout, seats)), params


def within_limit(oracle):
    most = oracle.moves.most_boxes
    return [plan for plan in oracle.plans() if most is None or oracle.changed(plan[0]) <= most]


@pytest.mark.parametrize("seed", SEEDS)
def test_no_plan_with_the_same_counts_has_more_value_less_moves(seed):
    oracle, params = case(seed)
    hospital, baseline, plans = oracle.hospital, oracle.baseline, within_limit(oracle)
    if not plans:
        fewest = min(oracle.changed(layout) for layout, _, _ in oracle.plans())
        with pytest.raises(minga.NoPlanError, match=rf"Raise moves\.most_boxes to {fewest}\."):
            minga.plan(hospital, params, baseline)
        return
    plan = minga.plan(hospital, params, baseline)
    counts = box_counts(plan.draft.preassignment)
    alike = [entry for entry in plans if box_counts(entry[0]) == counts]
    assert plan.draft.preassignment in [layout for layout, _, _ in alike]
    assert oracle.net(plan) == pytest.approx(max(total for _, _, total in alike), abs=TIE / 2)
    assert plan.summary["moves"]["boxes"] == oracle.changed(plan.draft.preassignment)
    if baseline.preassignment in [layout for layout, _, _ in plans]:
        today, scored = box_counts(baseline.preassignment), plan.quotas.counts

        def on_the_way(layout):
            now = box_counts(layout)
            return all((now[n] - today[n]) * (now[n] - scored[n]) <= 0 for n in scored)

        best = max(agenda for layout, agenda, _ in plans if on_the_way(layout))
        assert on_the_way(plan.draft.preassignment)
        assert max(agenda for _, agenda, _ in alike) == pytest.approx(best, abs=TIE / 2)


@pytest.mark.parametrize("seed", SEEDS[:24])
def test_the_search_for_large_hospitals_keeps_the_limit_and_loses_nothing(seed, monkeypatch):
    monkeypatch.setattr(exact, "MOST_TO_OPTIMISE", 0)
    oracle, params = case(seed)
    if plans := within_limit(oracle):
        plan = minga.plan(oracle.hospital, params, oracle.baseline)
        layout, today = plan.draft.preassignment, oracle.baseline.preassignment
        (best_here,) = (total for other, _, total in plans if other == layout)
        assert oracle.net(plan) == pytest.approx(best_here, abs=0.01)
        if box_counts(layout) == box_counts(today):
            assert all(best_here >= total - 0.01 for other, _, total in plans if other == today)


def test_the_cases_include_moves_that_pay_and_limits_that_leave_no_plan():
    oracles = [case(seed)[0] for seed in SEEDS]
    best = [(o, max(within_limit(o), key=lambda plan: plan[2], default=None)) for o in oracles]
    assert sum(plan is None for _, plan in best) >= 2
    assert sum(plan is not None and oracle.changed(plan[0]) > 0 for oracle, plan in best) >= 10
