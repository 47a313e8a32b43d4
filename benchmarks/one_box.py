"""Doctors in one box all week, and value, beside both earlier releases on varied hospitals."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.generate import generate, write_tables
from benchmarks.installations import the_release, this_checkout
from benchmarks.page import table
from benchmarks.runs import call

RELEASES = ("57c3b86", "358fe0c")
HOSPITALS: dict[str, dict[str, Any]] = {
    **{f"seed {seed}": {"seed": seed} for seed in (1, 2, 3, 4)},
    **{f"seed {seed}, fuller": {"seed": seed, "load": 1.15} for seed in (5, 6)},
    "seed 7, lighter": {"seed": 7, "load": 0.8},
    "45 doctors": {"seed": 8, "doctors": 45, "boxes": 28, "specialties": 9, "corridors": 3},
    "80 doctors": {"seed": 9, "doctors": 80, "boxes": 50, "specialties": 16, "corridors": 4},
    "200 doctors": {"seed": 0, "doctors": 200, "boxes": 120, "specialties": 30, "corridors": 8},
}


def measure() -> str:
    """Plan each hospital with each release and with this checkout, and return Markdown."""
    with TemporaryDirectory() as folder, ThreadPoolExecutor(2) as cores:
        scratch, columns = Path(folder), []
        for name, size in HOSPITALS.items():
            write_tables(generate(**size), scratch / name)
        for side in [*(the_release(c, scratch / c) for c in RELEASES), this_checkout(scratch)]:
            runs = [cores.submit(call, side, scratch / name) for name in HOSPITALS]
            columns.append([run.result()[1] for run in runs])
    counts = [[summary["one_box_all_week"]["doctors"] for summary in side] for side in columns]
    values = [[summary["value"]["total"] for summary in side] for side in columns]
    rows = [
        (name, *(side[n] for side in counts), *(f"{side[n]:,.0f}" for side in values))
        for n, name in enumerate(HOSPITALS)
    ]
    rows.append(("all", *map(sum, counts), *(f"{sum(side):,.0f}" for side in values)))
    sides = (*RELEASES, "now")
    headings = [f"{figure}: {side}" for figure in ("in one box", "value") for side in sides]
    held = sum(now >= max(before) for *before, now in zip(*counts, strict=True))
    verdict = f"No fewer keep one box than in either release in {held} of {len(HOSPITALS)}."
    return f"{table(('hospital', *headings), rows)}\n\n{verdict}"
