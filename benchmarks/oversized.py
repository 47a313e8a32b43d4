"""Refusing a workbook that is past the limit on cells, against loading it to count them."""

import io
import random
import resource
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl

from benchmarks.page import table
from minga.errors import InputError
from minga.ingest.readers.excel import read_sheets

ROWS = 115_000
LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
SHEET = "xl/worksheets/sheet1.xml"


def measure() -> str:
    """Run each way in a new process, and return its CPU time and peak memory as Markdown."""
    with TemporaryDirectory(prefix="minga-") as scratch:
        path = Path(scratch, "availability.xlsx")
        _write(path)
        size = path.stat().st_size / 1e6
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            ours, loaded = (pool.submit(_cost, way, path).result() for way in (_refuse, _load))
    rows = [
        ("Minga refuses it", f"{ours[0]:.1f} s", f"{ours[1]:,.0f} MB"),
        ("openpyxl loads it", f"{loaded[0]:.1f} s", f"{loaded[1]:,.0f} MB"),
        ("ratio", f"{ours[0] / loaded[0]:.2f}", f"{ours[1] / loaded[1]:.2f}"),
    ]
    return table((f"a workbook of {size:.0f} MB", "CPU time", "peak memory"), rows)


def _write(path: Path) -> None:
    """Write the worst case: only the very last cell takes the sheet past the limit."""
    empty, rng = io.BytesIO(), random.Random(12)
    openpyxl.Workbook().save(empty)
    with zipfile.ZipFile(empty) as parts, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        for name in (name for name in parts.namelist() if name != SHEET):
            book.writestr(name, parts.read(name))
        with book.open(SHEET, "w") as sheet:
            space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
            sheet.write(f'<worksheet xmlns="{space}"><sheetData>'.encode())
            for row in range(1, ROWS + 1):
                columns = (*LETTERS, "ZZ") if row == ROWS else LETTERS
                cells = (f'<c r="{c}{row}"><v>{rng.randrange(99)}</v></c>' for c in columns)
                sheet.write(f'<row r="{row}">{"".join(cells)}</row>'.encode())
            sheet.write(b"</sheetData></worksheet>")


def _cost(way: Callable[[Path], None], path: Path) -> tuple[float, float]:
    start = time.process_time()
    way(path)
    return time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def _refuse(path: Path) -> None:
    try:
        read_sheets(path)
    except InputError as error:
        if "cells" in str(error):
            return
    raise AssertionError("the workbook was not refused for its cells")


def _load(path: Path) -> None:
    openpyxl.load_workbook(path)
