"""Plans in a process of its own, which ends with its parent however that ends.

The solvers are not thread-safe, and one that crashes or exhausts the memory takes its process
with it. So no solver runs in a Dask worker itself.
"""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from minga.api import plan
from minga.domain import Baseline, Hospital
from minga.errors import MingaError, Problem
from minga.params import Params
from minga.tasks.processes import UTF8_OUTPUT
from minga.translation import message

PLANNING_PROCESS = "minga.tasks.scenarios.planning_process"

Files = dict[str, bytes]
"""Contents, by relative path."""


@dataclass(frozen=True)
class Job:
    """All that a worker needs to plan one scenario."""

    hospital: Hospital
    params: Params
    warnings: tuple[Problem, ...]
    baseline: Baseline | None = None


def plan_job(job: Job) -> Files:
    """Plan a Job, and return the files of its plan and report. Raises MingaError."""
    made = replace(plan(job.hospital, job.params, job.baseline), warnings=job.warnings)
    with TemporaryDirectory(prefix="minga-") as folder:
        made.save(folder)
        files = filter(Path.is_file, sorted(Path(folder).rglob("*")))
        return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


class PlanningProcess:
    """A process that answers calls one at a time, until it is closed."""

    def __init__(self) -> None:
        command = [sys.executable, "-P", "-m", PLANNING_PROCESS]
        pipe, env = subprocess.PIPE, os.environ | UTF8_OUTPUT
        self._log = TemporaryFile()  # noqa: SIM115 (`close` closes it)
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=self._log, env=env
        )

    def answer(self, call: bytes) -> bytes:
        """Apply a pickled function to the job pickled with it, and return its answer, pickled.

        Raises the function's MingaError, or one that says how the process died.
        """
        process = self._process
        assert process.stdin and process.stdout
        with suppress(OSError):  # If it has died, this fails: on Windows, not with BrokenPipeError.
            pickle.dump(call, process.stdin)
            process.stdin.flush()
        try:
            result: bytes | MingaError = pickle.load(process.stdout)
        except (EOFError, pickle.UnpicklingError):
            status = process.wait()
            self._log.seek(0)
            log = self._log.read().decode(errors="replace")
            raise MingaError(_describe_failure(status, log)) from None
        if isinstance(result, MingaError):
            raise result
        return result

    def close(self) -> None:
        """End the process, and wait until it has ended."""
        self._process.communicate()
        self._log.close()


def _describe_failure(status: int, log: str) -> str:
    if status < 0:
        return message(
            "The planning process was killed by signal {signal}. It may have lacked memory.",
            signal=-status,
        )
    last_line = log.strip().rpartition("\n")[2]
    return message(
        "The planning process failed, through no fault of your data: {last_line}",
        last_line=last_line,
    )
