"""Plans in a new process, by the command or by `minga.plan`, and measures what that costs."""

import json
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from benchmarks.installations import Installation
from minga.tasks.steps import STEPS
from minga.tasks.workspace import paths

MINGA = (sys.executable, "-m", "minga.flows")
_CALL = """
import json, sys, time
began = time.perf_counter()
import minga
plan = minga.plan(sys.argv[1])
print(json.dumps([time.perf_counter() - began, plan.summary]))
"""


@dataclass(frozen=True)
class Run:
    """What one `minga plan` cost in time and memory, and the summary that it wrote."""

    seconds: float
    stage_seconds: dict[str, float]
    """`start` is the time before the first stage. The last stage's time runs to the exit."""
    peak_megabytes: float
    """Resident memory, summed over the command and every process that it starts."""
    summary: dict[str, Any]


def call(installation: Installation, tables: Path) -> tuple[float, dict[str, Any]]:
    """Call `minga.plan` on a folder in a new process. Give its time, with imports, and summary."""
    command = [installation.scripts / "python", "-c", _CALL, tables]
    printed = subprocess.check_output(
        list(map(str, command)), cwd=tables, env=installation.variables
    )
    seconds, summary = json.loads(printed)
    return seconds, summary


def time_call(installation: Installation, tables: Path) -> float:
    """Time one `call`."""
    return call(installation, tables)[0]


@contextmanager
def new_workspace(installation: Installation, tables: Path) -> Iterator[Path]:
    """Yield a temporary workspace with a copy of a folder's tables."""
    with TemporaryDirectory() as scratch:
        root = Path(scratch) / "workspace"
        minga, variables = installation.scripts / "minga", installation.variables
        subprocess.run([minga, "init", root], env=variables, check=True, capture_output=True)
        shutil.rmtree(root / paths.RAW)
        shutil.copytree(tables, root / paths.RAW)
        yield root


def run_command(installation: Installation, tables: Path) -> Run:
    """Run `minga plan` in a new workspace with a copy of a folder's tables, and measure it."""
    minga, variables = installation.scripts / "minga", installation.variables
    with new_workspace(installation, tables) as root:
        start, peaks = time.perf_counter(), [0]
        with subprocess.Popen(
            [minga, "plan"],
            cwd=root,
            env=variables,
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
        moments = [("start", start), *starts, ("", end)]
        stages = {name: until - at for (name, at), (_, until) in pairwise(moments)}
        summary = json.loads((root / paths.SUMMARY).read_bytes())
        return Run(end - start, stages, max(peaks) / 1e6, summary)


def _watch(command: subprocess.Popen[str], peaks: list[int]) -> None:
    while command.returncode is None:
        with suppress(psutil.Error):
            parent = psutil.Process(command.pid)
            peaks.append(sum(p.memory_info().rss for p in (parent, *parent.children(True))))
        time.sleep(0.2)
