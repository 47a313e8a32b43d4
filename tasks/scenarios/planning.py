"""Plans one job in a process of its own, which ends with its parent however that ends.

The solvers are not thread-safe, and one that crashes or exhausts the memory takes its process
with it. So no solver runs in a Dask worker itself.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from minga.api import plan
from minga.domain import Hospital
from minga.errors import MingaError, Problem
from minga.params import Params

Files = dict[str, bytes]
"""Contents, by relative path."""


@dataclass(frozen=True)
class Job:
    hospital: Hospital
    params: Params
    warnings: tuple[Problem, ...]


def plan_apart(job: bytes) -> Files:
    """The plan and the report of a pickled Job. Raises MingaError."""
    command = [sys.executable, "-P", "-m", __name__]
    pipe = subprocess.PIPE
    with TemporaryFile() as log:
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=log) as process:
            assert process.stdin and process.stdout
            with suppress(BrokenPipeError), os.fdopen(os.dup(process.stdin.fileno()), "wb") as feed:
                feed.write(job)
            answer = process.stdout.read()
            status = process.wait()
        if status:
            log.seek(0)
            raise MingaError(_ending(status, log.read().decode(errors="replace")))
    result: Files | MingaError = pickle.loads(answer)
    if isinstance(result, MingaError):
        raise result
    return result


def _ending(status: int, log: str) -> str:
    if status < 0:
        return f"The planning process was killed by signal {-status}. It may have lacked memory."
    last_words = log.strip().rpartition("\n")[2]
    return f"The planning process failed, through no fault of your data: {last_words}"


def _plan(job: Job) -> Files:
    made = replace(plan(job.hospital, job.params), warnings=job.warnings)
    with TemporaryDirectory(prefix="minga-") as folder:
        made.save(folder)
        files = filter(Path.is_file, sorted(Path(folder).rglob("*")))
        return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _main() -> None:
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as answer:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a solver prints is log.
        job = pickle.load(sys.stdin.buffer)
        threading.Thread(target=_end_with_parent, daemon=True).start()
        try:
            pickle.dump(_plan(job), answer)
        except MingaError as error:
            pickle.dump(error, answer)


if __name__ == "__main__":
    _main()
