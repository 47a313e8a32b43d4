"""`minga capacity` on five generated hospitals: how near the bound, how quick, how repeatable."""

import json
import subprocess
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import minga
from benchmarks.generate import generate, write_tables
from benchmarks.installations import CHECKOUT, Installation, this_checkout
from benchmarks.page import table
from benchmarks.runs import new_workspace, run_command
from benchmarks.timing import timed
from minga.report.capacity import write_capacity
from minga.tasks.capacity import DEFAULT_OUT
from minga.tasks.workspace import paths

SEEDS = (31, 32, 33, 34, 35)
MOST_ABOVE_BOUND, MOST_PLANS = 2, 10
SAN_ISIDRO = CHECKOUT.parent / "shared" / "outside" / "san-isidro"
"""A real timetable, which is not distributed. It is measured where it is present."""


@dataclass(frozen=True)
class Answer:
    """What `minga capacity` answered for one hospital, and what it cost."""

    summary: dict[str, Any]
    seconds: float
    plans: float
    """Its time over that of one `minga plan`."""
    repeats: bool
    """Whether `minga.capacity`, in another process and with no cluster, wrote the same bytes."""

    @property
    def meets_criteria(self) -> bool:
        """Whether it is near its bound, quick enough and repeatable."""
        fewest = self.summary["fewest"]
        is_near = (fewest["boxes"] or float("inf")) <= fewest["bound"] + MOST_ABOVE_BOUND
        return bool(is_near and self.plans <= MOST_PLANS and self.repeats)


def measure() -> str:
    """Answer for each hospital, and return the figures and the verdicts as Markdown."""
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        installation = this_checkout(scratch)
        tables = {f"seed {seed}": scratch / str(seed) for seed in SEEDS}
        for seed in SEEDS:
            write_tables(generate(seed), scratch / str(seed))
        write_tables(generate(0, doctors=20, boxes=14, specialties=5, corridors=2), scratch / "0")
        run_command(installation, scratch / "0")
        _ask(installation, scratch / "0")  # These two compile the kernels.
        tables |= {"San Isidro": SAN_ISIDRO} if SAN_ISIDRO.exists() else {}
        return describe(answer_all(installation, tables))


def answer_all(installation: Installation, tables: dict[str, Path]) -> dict[str, Answer]:
    """Time `minga plan` and `minga capacity` on each folder, and then repeat with the library."""
    plans, runs = [], []
    for name, folder in tables.items():
        plans.append(run_command(installation, folder).seconds)
        runs.append(_ask(installation, folder))
        print(f"  {name}: {plans[-1]:.0f} s, {runs[-1][0]:.0f} s", flush=True)
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        again = list(pool.map(_from_library, tables.values(), [params for *_, params in runs]))
    return {
        name: Answer(json.loads(files["capacity.json"]), seconds, seconds / plan, files == repeated)
        for name, plan, (seconds, files, _), repeated in zip(
            tables, plans, runs, again, strict=True
        )
    }


def _from_library(tables: Path, params: minga.Params) -> dict[str, bytes]:
    with TemporaryDirectory() as folder:
        # The page's commands name the folder of results, so it is given the command's.
        write_capacity(Path(folder), minga.capacity(tables, params), str(DEFAULT_OUT))
        return _contents(Path(folder))


def describe(answers: dict[str, Answer]) -> str:
    """Write the table, and say whether the criteria hold."""
    rows = []
    for name, answer in answers.items():
        fewest, steps = answer.summary["fewest"], answer.summary["levelled"]
        levelled = (
            [
                f"{step['boxes']} with {len(step['changes'])} ({step['changes_bound']})"
                for step in (steps[0], steps[-1])
            ]
            if steps
            else ["", ""]
        )
        boxes = answer.summary["today"]["boxes"], fewest["boxes"], fewest["bound"]
        cost = f"{answer.seconds:.0f} s", f"{answer.plans:.1f}", "yes" if answer.repeats else "no"
        rows.append((name, *boxes, *levelled, *cost))
    headings = "hospital, boxes, fewest, bound, first step, last step, time, in plans, same bytes"
    met = [answer.meets_criteria for name, answer in answers.items() if name.startswith("seed")]
    verdict = f"The criteria hold for {sum(met)} of the {len(met)} generated hospitals."
    if real := answers.get("San Isidro"):
        fewest, steps = real.summary["fewest"], real.summary["levelled"]
        holds = fewest["boxes"] == 99 and any(step["boxes"] <= 90 for step in steps)
        verdict += f" San Isidro's {'holds' if holds else 'does not hold'}."
    return f"{table(headings.split(', '), rows)}\n\n{verdict}"


def _ask(installation: Installation, tables: Path) -> tuple[float, dict[str, bytes], minga.Params]:
    """Time the command in a new workspace, and give the files that it wrote and its settings."""
    command = [str(installation.scripts / "minga"), "capacity"]
    with new_workspace(installation, tables) as root:
        seconds, _ = timed(
            lambda: subprocess.run(
                command, cwd=root, env=installation.variables, check=True, capture_output=True
            )
        )
        return seconds, _contents(root / DEFAULT_OUT), minga.read_params(root / paths.PARAMS)


def _contents(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
