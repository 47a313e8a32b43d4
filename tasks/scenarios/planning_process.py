"""The process that plans one job. It reads a pickled Job, and writes its files or its error."""

import os
import pickle
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.api import plan
from minga.errors import MingaError
from minga.tasks.processes import end_with_parent
from minga.tasks.scenarios.planning import Files, Job


def _plan(job: Job) -> Files:
    made = replace(plan(job.hospital, job.params, job.baseline), warnings=job.warnings)
    with TemporaryDirectory(prefix="minga-") as folder:
        made.save(folder)
        files = filter(Path.is_file, sorted(Path(folder).rglob("*")))
        return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def _main() -> None:
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as answer:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a solver prints is log.
        job = pickle.load(sys.stdin.buffer)
        end_with_parent(lambda: os._exit(1))
        try:
            pickle.dump(_plan(job), answer)
        except MingaError as error:
            pickle.dump(error, answer)


if __name__ == "__main__":
    _main()
