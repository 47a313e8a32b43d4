"""The process that does one job. It reads a pickled call, and writes the answer or the error."""

import os
import pickle
import sys

from minga.errors import MingaError
from minga.tasks.processes import end_with_parent


def _main() -> None:
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as answer:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a solver prints is log.
        work, job = pickle.load(sys.stdin.buffer)
        end_with_parent(lambda: os._exit(1))
        try:
            pickle.dump(pickle.dumps(work(job)), answer)
        except MingaError as error:
            pickle.dump(error, answer)


if __name__ == "__main__":
    _main()
