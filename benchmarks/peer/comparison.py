"""Times Minga's agenda stage, gives CP-SAT that time and ten times that, and verifies both."""

import json
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from benchmarks.generate import generate
from benchmarks.installations import CHECKOUT
from benchmarks.page import table
from benchmarks.timing import timed
from minga.domain import Draft, Hospital, blocks_of, mask_of
from minga.params import Params
from minga.planning.agenda import AgendaSolver
from minga.planning.bound import compute_bounds
from minga.planning.corridors import distribute
from minga.planning.drafting import solve_agenda
from minga.planning.score import score
from minga.schedule import FORBIDDEN, Schedule, in_box, layout_problem, list_seats
from minga.verifier import verify_draft

ENVIRONMENT = ".venv/peer"
FACTORS = (1, 10)
PARAMS = Params()


@dataclass(frozen=True)
class Outcome:
    """A verified agenda's value and its solver's bound."""

    value: float
    bound: float


@dataclass(frozen=True)
class Race:
    """One hospital's results. CP-SAT has one for each of FACTORS, or None if it gave no agenda."""

    seconds: float
    ours: Outcome
    hint: float
    peer: list[Outcome | None]


def measure() -> str:
    """Race on five hospitals, and return the values, the bounds and the verdict as Markdown."""
    hospitals = {f"seed {seed}": generate(seed) for seed in (10, 11, 12)}
    hospitals |= {f"seed {seed}, fuller": generate(seed, load=1.15) for seed in (13, 14)}
    return describe({name: race(hospital) for name, hospital in hospitals.items()})


def race(hospital: Hospital) -> Race:
    """Solve one hospital's agenda by both, in Minga's layout."""
    layouts = distribute(hospital, score(hospital, PARAMS).counts, PARAMS)
    solve_agenda(hospital, layouts, PARAMS)  # Loads the solvers, as CP-SAT's time leaves out too.
    seconds, draft = timed(lambda: solve_agenda(hospital, layouts, PARAMS))
    ours = Outcome(_value(hospital, draft), compute_bounds(hospital, draft, PARAMS).agenda)
    start = AgendaSolver(layout_problem(hospital, draft.preassignment, PARAMS))
    start.seat_everyone()
    schedule, hint, peer = start.schedule, start.schedule.value(), list[Outcome | None]()
    for answer in _ask_peer(schedule, [factor * seconds for factor in FACTORS]):
        for index, (box, procedures) in enumerate(answer["seats"] or ()):
            blocks = schedule.problem.doctor_days[index].blocks
            schedule.place({index: in_box(box, blocks & ~mask_of(procedures))})
        value = _value(hospital, replace(draft, agenda=list_seats(schedule)))
        peer.append(Outcome(value, answer["bound"]) if answer["seats"] else None)
    return Race(seconds, ours, hint, peer)


def _ask_peer(start: Schedule, seconds: Sequence[float]) -> list[dict[str, Any]]:
    """Run CP-SAT once for each time limit, with these seats as its hint."""
    problem = start.problem
    rows = [
        {
            "day": row.day,
            "period": row.period,
            "blocks": blocks_of(row.blocks),
            "flexible": blocks_of(row.flexible),
            "most_procedures": row.most_procedures,
            "rates": [rate if rate > FORBIDDEN else None for rate in problem.rates[index].tolist()],
            "box": start.box(index),
            "consultations": blocks_of(start.consultations(index)),
        }
        for index, row in enumerate(problem.doctor_days)
    ]
    procedures = [problem.procedures(period) for period in range(len(problem.periods))]
    stated = {"setup": problem.setup, "classes": problem.classes, "procedures": procedures}
    subprocess.run(["make", "--silent", f"{ENVIRONMENT}/installed"], cwd=CHECKOUT, check=True)
    answer = subprocess.run(
        [CHECKOUT / ENVIRONMENT / "bin" / "python", "-I", Path(__file__).with_name("cp_sat.py")],
        input=json.dumps({"problem": {**stated, "rows": rows}, "seconds": seconds}),
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    )
    answers: list[dict[str, Any]] = json.loads(answer.stdout)
    return answers


def _value(hospital: Hospital, draft: Draft) -> float:
    verdict = verify_draft(hospital, draft, PARAMS)
    verdict.require_valid()
    return verdict.value.agenda


def describe(races: Mapping[str, Race]) -> str:
    """Write each hospital's results against Minga's value, and count where Minga leads."""

    def against(found: Race, outcome: Outcome | None) -> tuple[str, ...]:
        figures = (outcome.value, outcome.bound) if outcome else ()
        return tuple(f"{figure / found.ours.value - 1:+.2%}" for figure in figures) or ("none",) * 2

    rows = [
        (
            name,
            f"{found.seconds:.1f} s",
            f"{found.ours.value:,.0f}",
            against(found, found.ours)[1],
            f"{found.hint / found.ours.value - 1:+.2%}",
            *(cell for outcome in found.peer for cell in against(found, outcome)),
        )
        for name, found in races.items()
    ]
    headings = ["hospital", "Minga's time", "its value", "its bound", "the hint"]
    headings += [f"CP-SAT's {what}, {n}×" for n in FACTORS for what in ("value", "bound")]
    longest = [(found.ours, found.peer[-1]) for found in races.values()]
    higher = sum(peer is None or ours.value >= peer.value for ours, peer in longest)
    tighter = sum(peer is None or ours.bound <= peer.bound for ours, peer in longest)
    return (
        f"{table(headings, rows)}\n\nAgainst CP-SAT with {FACTORS[-1]} times the time, Minga's "
        f"value is no lower on {higher} of {len(races)} hospitals, and its bound no higher on "
        f"{tighter}."
    )
