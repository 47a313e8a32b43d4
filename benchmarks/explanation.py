"""The time to explain a hospital with no plan, against the time to plan one of its size."""

import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import minga
from benchmarks.page import table
from minga.domain import Doctor, Hospital, Relation, Workday
from minga.planning.corridors import distribute
from minga.planning.drafting import solve_agenda
from minga.planning.score import score
from minga.questions.no_plan import explain

SAMPLE = Path(__file__).parent.parent / "data" / "raw"


def measure() -> str:
    """Time the explanation of each fault against a plan of the sample, and return Markdown."""
    sample = minga.read_hospital(SAMPLE)
    began = time.perf_counter()
    minga.plan(sample)
    planning = time.perf_counter() - began
    rows, explaining, whole, params = [], [], [], minga.Params()
    for fault, hospital in _hospitals_without_plan(sample):
        began = time.perf_counter()
        failure = _no_plan_error(hospital, params)
        failed = time.perf_counter()
        error = explain(failure, hospital, params)
        explaining.append((time.perf_counter() - failed) / planning)
        whole.append((time.perf_counter() - began) / planning)
        found = "yes" if error.proven else "no", len(error.facts), len(error.remedies or ())
        shares = whole[-1] - explaining[-1], explaining[-1], whole[-1]
        rows.append((fault, *found, *(f"{share:.2f}" for share in shares)))
    headings = ("fault", "proved", "facts", "remedies", "failed search", "explanation", "both")
    return f"A plan took {planning:.0f} s.\n\n{table(headings, rows)}"


def _no_plan_error(hospital: Hospital, params: minga.Params) -> minga.NoPlanError:
    try:
        layouts = distribute(hospital, score(hospital, params).counts, params)
        solve_agenda(hospital, layouts, params)
    except minga.NoPlanError as error:
        return error
    raise RuntimeError("the fault left a plan")


def _hospitals_without_plan(sample: Hospital) -> Iterator[tuple[str, Hospital]]:
    """Yield changes to the sample that leave no plan, each with a label."""

    def hiring(*doctors: Doctor) -> Hospital:
        return replace(sample, doctors=sample.doctors + doctors)

    def capped(hospital: Hospital, caps: dict[str, int]) -> Hospital:
        specialties = tuple(replace(s, max_boxes=caps.get(s.name)) for s in hospital.specialties)
        return replace(hospital, specialties=specialties)

    day = next(d for d in sample.doctors if d.specialty == "Ginecología").workdays[0]
    twin = Doctor("D131", "Ginecología", (day,))
    yield "two doctors for one equipped box", hiring(twin)
    yield "the same, with too few procedures", hiring(replace(twin, procedure_blocks=1))
    yield (
        "a corridor closed",
        replace(sample, boxes=tuple(b for b in sample.boxes if b.corridor != "3C")),
    )
    pair = Relation("together", "Ginecología", "Oftalmología")
    linked = replace(sample, relations=(*sample.relations, pair))
    yield "`together` against fixed boxes", capped(linked, {pair.first: 1, pair.second: 3})
    newcomers = (Doctor(f"D{n}", "Inmunología", (Workday(4, (33, 34)),)) for n in range(131, 156))
    yield (
        "more doctors than their one corridor holds",
        capped(hiring(*newcomers), {"Inmunología": 1}),
    )
