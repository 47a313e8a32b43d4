"""Runs the real `minga plan` in a new workspace, and watches its time and memory."""

import json
import shutil
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from benchmarks.generate import write_tables
from minga.domain import Hospital
from minga.tasks.steps import STEPS
from minga.tasks.workspace import paths

MINGA = (sys.executable, "-m", "minga.flows")


@dataclass(frozen=True)
class Run:
    """What one `minga plan` cost in time and memory, and the summary that it wrote."""

    seconds: float
    stage_seconds: dict[str, float]
    peak_megabytes: float
    """Resident memory, summed over the command and every process that it starts."""
    summary: dict[str, Any]


def run_plan(hospital: Hospital | None) -> Run:
    """Run `minga plan` on a hospital, or on the sample if given None, and measure it."""
    with TemporaryDirectory() as scratch:
        root = Path(scratch) / "workspace"
        subprocess.run([*MINGA, "init", root], check=True, capture_output=True)
        if hospital is not None:
            shutil.rmtree(root / paths.RAW)
            write_tables(hospital, root / paths.RAW)
        start, output, peaks = time.perf_counter(), [], [0]
        with subprocess.Popen(
            [*MINGA, "plan"],
            cwd=root,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as command:
            threading.Thread(target=_watch, args=(command, peaks), daemon=True).start()
            output = [(line, time.perf_counter()) for line in command.stdout or ()]
        end = time.perf_counter()
        if command.returncode:
            raise RuntimeError("".join(line for line, _ in output))
        starts = [(line.split(":")[0], at) for line, at in output if line.split(":")[0] in STEPS]
        stages = {name: until - at for (name, at), (_, until) in pairwise([*starts, ("", end)])}
        summary = json.loads((root / paths.SUMMARY).read_bytes())
        return Run(end - start, stages, max(peaks) / 1e6, summary)


def _watch(command: subprocess.Popen[str], peaks: list[int]) -> None:
    while command.returncode is None:
        with suppress(psutil.Error):
            parent = psutil.Process(command.pid)
            peaks.append(sum(p.memory_info().rss for p in (parent, *parent.children(True))))
        time.sleep(0.2)
