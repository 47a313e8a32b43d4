"""A hospital with a calendar beside the same hospital with none, and the cost of one absence."""

import shutil
import subprocess
import time
from dataclasses import replace
from datetime import date
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.generate import draw_interruptions, generate, with_dates, write_tables
from benchmarks.page import table
from benchmarks.runs import MINGA
from minga.domain import Absence, Hospital, Interruptions
from minga.pipeline import STAGES, outputs
from minga.tasks.dvc import open_pipeline
from minga.tasks.steps import PLANNING
from minga.tasks.workspace import WorkspaceContext, paths

SEEDS = (10, 11)


def measure() -> str:
    """Plan each seed plain, with a calendar, and with one more absence, and return Markdown."""
    for stage in STAGES:
        import_module(stage.module)
    headings = ("seed", "plain", "its diary", "with a calendar", "its diary", "ratio")
    with TemporaryDirectory() as scratch:
        root = Path(scratch) / "workspace"
        subprocess.run([*MINGA, "init", root], check=True, capture_output=True)
        small = generate(0, doctors=12, boxes=10, specialties=3, corridors=2)
        _run_stages(root, small)  # It loads the libraries that are imported late.
        rows = [_compare(root, seed) for seed in SEEDS]
    return table((*headings, "`total` gap", "doctors displaced", "one more absence"), rows)


def _compare(root: Path, seed: int) -> tuple[object, ...]:
    plain = _run_stages(root, generate(seed))
    hospital = with_dates(generate(seed), seed)
    events = draw_interruptions(hospital, seed)
    dated = _run_stages(root, hospital, events)
    stored = WorkspaceContext(root)
    bound, value = stored.load(outputs.BOUNDS).total, stored.load(outputs.VERDICT).value.total
    displaced = {entry.doctor for entry in stored.load(outputs.DIARY).displaced}
    leave = Absence(hospital.doctors[0].name, date(2027, 6, 7), date(2027, 6, 11))
    again = _run_stages(root, hospital, replace(events, absences=(*events.absences, leave)))
    if again.keys() - {"prepare", "ingest", "diary", "report"}:
        raise RuntimeError(f"one absence reran {', '.join(again)}")
    return (
        seed,
        *(f"{s:.1f} s" for run in (plain, dated) for s in (sum(run.values()), run["diary"])),
        f"{sum(dated.values()) / sum(plain.values()):.2f}",
        f"{(bound - value) / bound:.2%}",
        len(displaced),
        f"{sum(again.values()):.1f} s",
    )


def _run_stages(
    root: Path, hospital: Hospital, events: Interruptions | None = None
) -> dict[str, float]:
    """Put a hospital's tables in the workspace, and give the CPU time of each stage that runs."""
    shutil.rmtree(root / paths.RAW)
    write_tables(hospital, root / paths.RAW, events)
    with open_pipeline(root) as pipeline:
        began = time.process_time()
        pipeline.prepare()
        seconds = {"prepare": time.process_time() - began}
        for step in PLANNING:
            began = time.process_time()
            if pipeline.update(step):
                seconds[step.name] = time.process_time() - began
    return seconds
