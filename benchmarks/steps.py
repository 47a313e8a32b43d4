"""What each step of the agenda's search earns, and what the MIPs reach alone."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random
from unittest.mock import patch

import minga
from benchmarks.explanation import SAMPLE
from benchmarks.generate import generate, planted_days, planted_week, with_dates
from benchmarks.page import table
from minga.domain import Hospital, Preassignment, SearchStep, without_boxes
from minga.params import AgendaParams, Params
from minga.planning.agenda import AgendaSolver, order
from minga.planning.corridors import distribute
from minga.planning.score import score
from minga.schedule import layout_problem

LEAST_SHARE = 0.998
"""The criterion for `agenda.method: mip`: this share of the default's agenda value."""
SLOWER = 2
"""A step earns its place if some hospital without it has no agenda, no proof or a worse agenda, or
takes this many times as long and a second more."""


@dataclass(frozen=True)
class Outcome:
    """What one search gave."""

    seconds: float
    steps: tuple[SearchStep, ...]
    is_seated: bool
    is_proven_impossible: bool


def measure() -> str:
    """Search each hospital in full, without each step in turn, and by MIPs alone."""
    tried = (*order.DEFAULT.seating, *order.DEFAULT.value, *order.DEFAULT.finishing)
    losses: dict[str, list[str]] = {step.__name__: [] for step in tried}
    del losses["one_box_trade"]  # It only reports, unless a setting asks for it.
    minga.plan(SAMPLE)  # It loads the libraries and kernels.
    rows = []
    for name, hospital, params in _hospitals():
        layout = distribute(hospital, score(hospital, params).counts, params).candidates[0]
        full = _search(hospital, layout, params)
        for step in losses.keys() & {taken.step for taken in full.steps}:
            fewer = (tuple(s for s in part if s.__name__ != step) for part in order.DEFAULT)
            with patch.object(order, "DEFAULT", order.Order(*fewer)):
                if loss := _loss(full, _search(hospital, layout, params)):
                    losses[step].append(f"{name}: {loss}")
        if not full.is_seated:
            continue
        by_mips = params.model_copy(update={"agenda": AgendaParams(method="mip")})
        rows.append((name, *_figures(full, _search(hospital, layout, by_mips))))
    headings = ("hospital", "agenda", "added by `merging_mips`", "in one box", "time")
    alone = ("`mip`: agenda", "`mip`: in one box", "`mip`: time")
    earned = [(f"`{step}`", "; ".join(found) or "**no loss**") for step, found in losses.items()]
    return table((*headings, *alone), rows) + "\n\n" + table(("left out", "what is lost"), earned)


def _hospitals() -> Iterator[tuple[str, Hospital, Params]]:
    sample, usual = minga.read_hospital(SAMPLE), Params()
    plain = [box.name for box in sample.boxes if not box.equipped_for and not box.only_for]
    shared = generate(18, doctors=60, boxes=32, specialties=14, corridors=3)
    boxes = (replace(box, max_owners=1 + (n % 4 == 0)) for n, box in enumerate(shared.boxes))
    yield "the sample", sample, usual
    yield "the sample in 66 boxes", without_boxes(sample, Random(0).sample(plain, 14)), usual
    yield "the sample in 60 boxes", without_boxes(sample, Random(0).sample(plain, 20)), usual
    yield "seed 11", generate(11), usual
    yield "seed 13, fuller", generate(13, load=1.15), usual
    yield "seed 15, dated", with_dates(generate(15), 15), usual
    yield "seed 16, dated and fuller", with_dates(generate(16, load=1.15), 16), usual
    yield "45 doctors", generate(17, doctors=45, boxes=26, specialties=9, corridors=3), usual
    yield "60 doctors, shared boxes", replace(shared, boxes=tuple(boxes)), usual
    for name, case in {
        "a tight day": planted_days(1, days=1),
        "a tight day in 12 boxes": planted_days(1, boxes=12, days=1, open_share=0.5),
        "tight days with procedures": planted_days(5, boxes=12, days=2, procedures=0.3),
        "one box all week": planted_week(1, setup=1),
    }.items():
        yield name, case.hospital, case.params


def _search(hospital: Hospital, layout: Preassignment, params: Params) -> Outcome:
    began = time.perf_counter()
    solver = AgendaSolver(layout_problem(hospital, layout, params))
    if is_seated := solver.seat_everyone():
        solver.finish()
    return Outcome(time.perf_counter() - began, tuple(solver.steps), is_seated, solver.impossible)


def _loss(full: Outcome, without: Outcome) -> str:
    """Say how a search is worse without a step. Empty if it is not."""
    if not full.is_seated:
        return "no proof" if full.is_proven_impossible > without.is_proven_impossible else ""
    if not without.is_seated:
        return "no agenda"
    best, last = full.steps[-1], without.steps[-1]
    if last.agenda < best.agenda - 0.5:
        return f"{best.agenda - last.agenda:,.0f}"
    if last.agenda < best.agenda + 0.5 and last.one_box < best.one_box:
        return f"{best.one_box - last.one_box} in one box"
    if without.seconds > max(SLOWER * full.seconds, full.seconds + 1):
        return f"{without.seconds / full.seconds:.0f} times as long"
    return ""


def _figures(full: Outcome, alone: Outcome) -> Iterator[str]:
    last, values = full.steps[-1], [step.agenda for step in full.steps]
    merged = (n for n, step in enumerate(full.steps) if step.step == "merging_mips")
    yield f"{last.agenda:,.0f}"
    yield f"{sum(values[n] - values[n - 1] for n in merged):,.0f}"
    yield from (str(last.one_box), f"{full.seconds:.1f} s")
    if alone.is_seated:
        share = alone.steps[-1].agenda / last.agenda
        yield f"{share:.2%}" if share >= LEAST_SHARE else f"**{share:.2%}**"
        yield str(alone.steps[-1].one_box)
    else:
        yield from ("**none found**", "")
    yield f"{alone.seconds:.1f} s"
