"""Brute force agrees on the fewest boxes and the fewest moves, and no bound passes them."""

from functools import cache

import pytest

import minga
from minga.questions.capacity import counting, exact, question
from tests.brute_force_capacity import fewest_boxes, fewest_moves, random_question

pytestmark = pytest.mark.slow

SEEDS = (3, 4, 5, 10, 11, 12, 31, 40, 42, 47)
"""Plain, shared and dated hospitals in which moving days saves a box, and brute force is quick."""


@pytest.fixture(autouse=True)
def without_specialties(monkeypatch):
    monkeypatch.setattr(question, "with_needs", lambda found, *_: found)


@cache
def truth(seed):
    site, params = random_question(seed)
    fewest = fewest_boxes(site, params)
    moves = {n: fewest_moves(site, params, n) for n in range(1, fewest or len(site.boxes) + 1)}
    return fewest, {boxes: burden for boxes, burden in moves.items() if burden}


def burden(step):
    return len(step.changes), sum(abs(change.minutes) for change in step.changes)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_fewest_boxes_days_and_minutes_are_found_and_proved(seed):
    found, (fewest, moves) = minga.capacity(*random_question(seed)), truth(seed)
    assert (found.fewest and (found.fewest.boxes, found.bound)) == (fewest and (fewest, fewest))
    assert {step.boxes: burden(step) for step in found.levelled} == moves != {}
    assert all(step.changes_bound == len(step.changes) for step in found.levelled)
    assert found.levelled_bound == min(moves)


def test_a_large_hospitals_methods_keep_valid_bounds_and_mostly_reach_the_best(monkeypatch):
    monkeypatch.setattr(exact, "MOST_VARIABLES", 0)
    monkeypatch.setattr(counting, "MOST_FLEXIBLE_BLOCKS", -1)
    seeds, reached = [seed for seed in SEEDS if truth(seed)[0]], 0
    for seed in seeds:
        found, (fewest, moves) = minga.capacity(*random_question(seed)), truth(seed)
        assert found.bound <= fewest <= found.fewest.boxes
        assert found.levelled_bound <= min(moves)
        for step in found.levelled:
            assert step.changes_bound <= moves.get(step.boxes, (0,))[0] <= len(step.changes)
        reached += {step.boxes: burden(step) for step in found.levelled} == moves
    assert reached > len(seeds) / 2
