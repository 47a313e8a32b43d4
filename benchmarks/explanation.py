"""The time to explain a hospital with no plan, against the time to plan one of its size."""

import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import minga
from benchmarks.page import marks, table
from minga.hospital import Doctor, Hospital, Relation, Workday

SAMPLE = Path(__file__).parent.parent / "data" / "raw"


def measure() -> str:
    sample = minga.read_hospital(SAMPLE)
    began = time.perf_counter()
    minga.plan(sample)
    planning = time.perf_counter() - began
    rows, ratios = [], []
    for fault, hospital in _faulty(sample):
        began = time.perf_counter()
        try:
            minga.plan(hospital)
        except minga.NoPlanError as error:
            ratios.append((time.perf_counter() - began) / planning)
            found = "yes" if error.proven else "no", len(error.facts), len(error.remedies or ())
            rows.append((fault, *found, f"{ratios[-1]:.2f}"))
        else:
            raise RuntimeError(f"there is a plan with {fault}")
    headings = ("fault", "proved", "facts", "remedies", f"time, as a share of {planning:.0f} s")
    verdict = "no longer than a plan", f"at worst {max(ratios):.2f} times", max(ratios) <= 1
    return f"{table(headings, rows)}\n\n{marks([verdict])}"


def _faulty(sample: Hospital) -> Iterator[tuple[str, Hospital]]:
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
    crowd = (Doctor(f"D{n}", "Inmunología", (Workday(4, (33, 34)),)) for n in range(131, 156))
    yield "more doctors than their one corridor holds", capped(hiring(*crowd), {"Inmunología": 1})
