"""Reading one hospital and ten, as CSV files and as one workbook."""

import csv
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter

from benchmarks.generate import campus, write_tables
from benchmarks.page import table
from minga.ingest import read_hospital
from minga.params import Params

SEED = 10
SIZES = (1, 10)
ROUNDS = 5
FORMS = {"csv": "CSV files", "xlsx": "one workbook"}


def measure() -> str:
    """Time the reading of each form and size, and return the best times as Markdown."""
    with TemporaryDirectory(prefix="minga-") as scratch:
        folders = {(form, n): Path(scratch, f"{form}-{n}") for form in FORMS for n in SIZES}
        for size in SIZES:
            write_tables(campus(SEED, size), folders["csv", size])
            _as_workbook(folders["csv", size], folders["xlsx", size])
        # The cases take turns, so that the machine's load weighs on all alike.
        rounds = [{case: _seconds(place) for case, place in folders.items()} for _ in range(ROUNDS)]
    best = {case: min(times[case] for times in rounds) for case in folders}
    rows = [(name, *(f"{best[form, n]:.2f} s" for n in SIZES)) for form, name in FORMS.items()]
    headings = (f"best of {ROUNDS} readings", "one hospital", "ten hospitals")
    return table(headings, rows)


def _seconds(folder: Path) -> float:
    start = time.perf_counter()
    read_hospital(folder, Params())
    return time.perf_counter() - start


def _as_workbook(tables: Path, folder: Path) -> None:
    folder.mkdir()
    with xlsxwriter.Workbook(folder / "hospital.xlsx") as book:
        for path in sorted(tables.iterdir()):
            sheet = book.add_worksheet(path.stem)
            with path.open(encoding="utf-8-sig", newline="") as file:
                for number, row in enumerate(csv.reader(file)):
                    sheet.write_row(number, 0, row)
