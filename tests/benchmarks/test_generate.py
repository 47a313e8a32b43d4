from collections import Counter
from statistics import mean

import pytest

from benchmarks.generate import campus, draw_interruptions, generate, with_dates, write_tables
from minga.domain import Pin, Specialty, runs
from minga.ingest import read_hospital
from minga.params import Params
from minga.planning.score import score
from tests.build import SAMPLE, box, doctor, hospital

pytestmark = pytest.mark.slow

SIZE = ("doctors", "boxes", "specialties", "corridors", "days", "blocks_per_day")
SIZES = [
    dict(zip(SIZE, size, strict=True))
    for size in [
        (15, 9, 4, 2, 3, 4),
        (20, 12, 5, 2, 4, 4),
        (36, 18, 6, 3, 4, 6),
        (51, 30, 9, 5, 4, 10),
        (130, 80, 26, 5, 5, 20),
        (30, 20, 6, 3, 7, 26),
    ]
]


def at_work(doctors, setup=0):
    """How many doctors hold a box in each block."""
    return Counter(
        (workday.day, block)
        for doctor in doctors
        for workday in doctor.workdays
        for block in {b + extra for b in workday.blocks for extra in range(setup + 1)}
    )


def figures(case):
    busy = at_work(case.doctors)
    return {
        "blocks": busy.total(),
        "peak": max(busy.values()),
        "morning": sum(n for (_, block), n in busy.items() if block < 24),
        "workdays": sum(len(d.workdays) for d in case.doctors),
        "procedures": sum(d.procedure_blocks for d in case.doctors),
        "largest": max(Counter(d.specialty for d in case.doctors).values()),
        "physicians": sum(d.role == "physician" for d in case.doctors),
        "relations": len(case.relations),
        "special boxes": sum(bool(b.equipped_for or b.only_for) for b in case.boxes),
    }


def test_a_seed_repeats_and_another_differs():
    assert generate(1) == generate(1)
    layouts = {tuple(b.corridor for b in generate(seed).boxes) for seed in range(5)}
    assert len(layouts) == 5


def test_hospitals_resemble_the_sample():
    drawn = [figures(generate(seed)) for seed in range(10)]
    means = {name: mean(one[name] for one in drawn) for name in drawn[0]}
    assert means == pytest.approx(figures(read_hospital(SAMPLE, Params()).hospital), rel=0.15)


def test_load_adds_hours_until_the_peak_nears_the_boxes():
    usual, full = ([figures(generate(s, load=load)) for s in range(5)] for load in (1, 1.15))
    ratio = sum(one["blocks"] for one in full) / sum(one["blocks"] for one in usual)
    assert ratio == pytest.approx(1.15, abs=0.04)
    assert all(75 <= one["peak"] <= 80 for one in full)


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("load", [1, 1.3])
def test_every_size_is_as_asked_and_fits_its_boxes(size, load):
    for seed in range(4):
        case = generate(seed, load=load, **size)
        corridors = {b.corridor for b in case.boxes}
        found = (case.doctors, case.boxes, case.specialties, corridors)
        assert list(map(len, found)) == [size[name] for name in SIZE[:4]]
        for day, block in at_work(case.doctors):
            assert day < size["days"] and 16 <= block < 16 + size["blocks_per_day"]
        assert max(at_work(case.doctors, setup=1).values()) <= size["boxes"]
        for name in (s.name for s in case.specialties if s.needs_equipment):
            holds = at_work([d for d in case.doctors if d.specialty == name], setup=1)
            assert max(holds.values()) <= sum(name in b.equipped_for for b in case.boxes)
        assert sum(score(case, Params()).counts.values()) == size["boxes"]


@pytest.mark.parametrize(
    ("size", "message"),
    [
        ({"doctors": 3}, "needs a doctor"),
        ({"days": 8}, "1 to 7 days"),
        ({"doctors": 999, "days": 1, "blocks_per_day": 1}, "find no box"),
    ],
)
def test_an_impossible_size_is_refused(size, message):
    with pytest.raises(ValueError, match=message):
        generate(0, **size)


def test_a_campus_shares_no_name_between_its_hospitals():
    case = campus(0, 3)
    names = [
        {item.name for item in items} for items in (case.doctors, case.boxes, case.specialties)
    ]
    assert list(map(len, names)) == [390, 240, 78]
    assert len({b.corridor for b in case.boxes}) == 15
    assert len({b.floor for b in case.boxes}) == len({(b.name[:3], b.floor) for b in case.boxes})


def test_tables_read_back_as_the_same_hospital(tmp_path):
    by_hand = hospital(
        [doctor("Núñez, A.", "Genética", [16, 17, 18, 22], closed=[17], procedure_blocks=1)],
        [box("x1", owners=("Genética",), max_owners=2)],
        [Specialty("Genética", max_boxes=3)],
        pins=[Pin("Núñez, A.", "x1", 0)],
    )
    # One folder for all: a table of the hospital before must not linger.
    for case in [campus(0, 2), by_hand, *(generate(0, **size) for size in SIZES)]:
        write_tables(case, tmp_path)
        assert read_hospital(tmp_path, Params()).hospital == case


def test_a_dated_hospital_has_the_calendar_that_the_benchmark_states():
    site = with_dates(generate(1), 1)
    rows = [(row, run) for d in site.doctors for row in d.workdays for run in runs(row.blocks)]
    assert 0.09 <= sum(not row.recurrence.is_weekly for row, _ in rows) / len(rows) <= 0.12
    ends = [
        [r.recurrence.first_date or r.recurrence.last_date for r in d.workdays]
        for d in site.doctors
    ]
    assert sum(map(all, ends)) == 15
    interruptions = draw_interruptions(site, 1)
    days = sum((a.last_date - a.first_date).days + 1 for a in interruptions.absences)
    assert (days, len(interruptions.closures)) == (28 * len(site.doctors), 2)
