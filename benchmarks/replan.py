"""Repairing a plan after one change, against planning afresh."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import minga
from benchmarks.generate import generate
from benchmarks.page import table
from benchmarks.timing import timed
from minga.domain import Baseline, Doctor, Draft, Hospital, Workday
from minga.params import Params
from minga.plan_io import write_plan
from minga.planning.corridors import distribute
from minga.planning.drafting import solve_agenda
from minga.planning.score import score
from minga.replanning.repair import inherit_layout, repair_agenda

PARAMS = Params()


def measure() -> str:
    """Time a repair and a fresh agenda after each change, and return the comparison as Markdown."""
    rows, speedups = [], []
    for label, before in (("seed 10", generate(10)), ("seed 13, fuller", generate(13, load=1.15))):
        draft = minga.plan(before).draft
        baseline = Baseline(label, before, draft.preassignment, draft.agenda)
        for change, today in _changes(before):
            counts = score(today, PARAMS).counts
            quick, repaired = timed(partial(_repair, today, counts, baseline))
            layouts = distribute(today, counts, PARAMS)
            slow, fresh = timed(partial(solve_agenda, today, layouts, PARAMS))
            speedups += [slow / quick] * change.startswith("a doctor")
            rows.append(
                (
                    f"{label}: {change}",
                    f"{quick:.2f} s",
                    f"{slow:.1f} s",
                    *(_disruption(today, baseline, plan) for plan in (repaired, fresh)),
                    f"{_value(today, repaired) / _value(today, fresh) - 1:+.2%}",
                )
            )
    headings = (
        "change",
        "repair",
        "fresh agenda",
        "repair: moved, retimed",
        "fresh: moved, retimed",
    )
    speedup = f"A repair is at least {min(speedups):.0f} times faster."
    return f"{table((*headings, 'value against fresh'), rows)}\n\n{speedup}"


def _changes(hospital: Hospital) -> Iterator[tuple[str, Hospital]]:
    """Yield the hospital after each change to one doctor, with a label.

    Of the doctors who need no equipment, the change falls on the one with most hours.
    """
    equipped = {specialty.name for specialty in hospital.specialties if specialty.needs_equipment}
    free = [doctor for doctor in hospital.doctors if doctor.specialty not in equipped]
    busiest = max(free, key=lambda doctor: sum(len(day.blocks) for day in doctor.workdays))
    others = tuple(doctor for doctor in hospital.doctors if doctor != busiest)
    mornings = tuple(Workday(day, tuple(range(17, 26))) for day in range(5))

    def staffed(*doctors: Doctor) -> Hospital:
        return replace(hospital, doctors=tuple(sorted(doctors, key=lambda doctor: doctor.name)))

    yield "a doctor moves to mornings", staffed(*others, replace(busiest, workdays=mornings))
    newcomer = Doctor("New", busiest.specialty, mornings[:3])
    yield "a doctor joins", staffed(*hospital.doctors, newcomer)
    yield "a doctor leaves", staffed(*others)


def _repair(hospital: Hospital, counts: dict[str, int], baseline: Baseline) -> Draft:
    layouts = inherit_layout(hospital, counts, baseline, PARAMS)
    return repair_agenda(hospital, layouts, baseline, PARAMS)


def _disruption(hospital: Hospital, baseline: Baseline, draft: Draft) -> str:
    """Count the unchanged doctors' days that were moved, and those that were retimed."""
    unchanged = {doctor.name for doctor in set(hospital.doctors) & set(baseline.hospital.doctors)}
    old = {(seat.doctor, seat.day): seat for seat in baseline.agenda}
    pairs = [
        (seat, old[seat.doctor, seat.day]) for seat in draft.agenda if seat.doctor in unchanged
    ]
    moved = sum(new.box != was.box for new, was in pairs)
    return f"{moved}, {sum(new.procedures != was.procedures for new, was in pairs)}"


def _value(hospital: Hospital, draft: Draft) -> float:
    with TemporaryDirectory() as folder:
        write_plan(Path(folder), hospital, draft, PARAMS)
        verdict = minga.verify(folder, hospital)
    verdict.require_valid()
    return verdict.value.total
