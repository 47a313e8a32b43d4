"""The time to answer a hospital at the edge of having no plan, against the time of a plan."""

import time
from collections.abc import Iterator
from random import Random

import minga
from benchmarks.explanation import SAMPLE
from benchmarks.page import table
from minga.domain import Hospital, without_boxes

MOST_PLANS = 10
"""The criterion: each cut is answered within this many plans' time, with a plan or a remedy."""


def measure() -> str:
    """Plan each cut of the sample, and return Markdown."""
    sample = minga.read_hospital(SAMPLE)
    minga.plan(sample)  # It loads the libraries and kernels, which would flatter the cuts.
    began = time.process_time()
    minga.plan(sample)
    planning, rows = time.process_time() - began, []
    for label, close in _cuts(sample):
        began = time.process_time()
        answer, remedies = _answer(without_boxes(sample, close))
        seconds = time.process_time() - began
        holds = seconds <= MOST_PLANS * planning and remedies != 0
        figures = f"{seconds:.0f} s", f"{seconds / planning:.1f}", "yes" if holds else "no"
        shown = "" if remedies is None else remedies
        rows.append((label, len(sample.boxes) - len(close), answer, shown, *figures))
    headings = ("closed", "boxes", "answer", "remedies", "time", "plans", "criterion holds")
    return f"A plan of the sample took {planning:.1f} s.\n\n{table(headings, rows)}"


def _answer(hospital: Hospital) -> tuple[str, int | None]:
    """Say how planning ended, and how many remedies came with an error."""
    try:
        minga.plan(hospital)
    except minga.NoPlanError as error:
        return "proved to have no plan" if error.proven else "undecided", len(error.remedies or ())
    return "a plan", None


def _cuts(sample: Hospital) -> Iterator[tuple[str, list[str]]]:
    """Yield the boxes to close, each set with a label. Equipped and reserved boxes stay."""
    plain = [box.name for box in sample.boxes if not box.equipped_for and not box.only_for]
    for seed, boxes in enumerate((66, 64, 63, 63, 63, 62)):
        yield f"at random, seed {seed}", Random(seed).sample(plain, len(sample.boxes) - boxes)
    yield "corridor 3C", [box.name for box in sample.boxes if box.corridor == "3C"]
    yield "the first 17 that are plain", plain[:17]
