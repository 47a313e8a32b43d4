"""Writing the reports, and using the page, for one hospital and for ten."""

import shutil
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

import minga
from benchmarks.explanation import SAMPLE
from benchmarks.generate import campus
from benchmarks.page import table
from benchmarks.timing import timed
from minga.params import SolverParams
from minga.report import write_report

_DRAWN = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def measure() -> str:
    """Time the writing of the reports and the page's use in a browser, and return Markdown."""
    sample, ten = _costs(minga.read_hospital(SAMPLE)), _costs(campus(10, 10))
    rows = [
        (name, f"{writing:.1f} s", f"{megabytes:.2f} MB", *(f"{step:.2f} s" for step in browsing))
        for name, (writing, megabytes, *browsing) in (("the sample", sample), ("ten", ten))
    ]
    headings = ("hospital", "all reports", "page", "opening it", "filtering", "clearing the filter")
    return table(headings, rows)


def _costs(hospital: minga.Hospital) -> tuple[float, ...]:
    plan = minga.plan(hospital, minga.Params(solver=SolverParams(effort="quick")))
    with TemporaryDirectory() as folder:
        writing, _ = timed(lambda: write_report(Path(folder), plan))
        page = Path(folder, "report.html")
        return writing, page.stat().st_size / 1e6, *_browse(page)


def _browse(path: Path) -> list[float]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page()

        def until_drawn(action: Callable[[], object]) -> float:
            return timed(lambda: (action(), page.evaluate(_DRAWN)))[0]

        return [
            until_drawn(lambda: page.goto(path.as_uri())),
            until_drawn(lambda: page.select_option("#doctor", index=1)),
            until_drawn(lambda: page.select_option("#doctor", index=0)),
        ]
