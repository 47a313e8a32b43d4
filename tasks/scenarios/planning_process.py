"""The process that plans. It reads pickled calls, and writes each one's answer or error."""

import os
import pickle
import sys
import threading
import traceback
from queue import SimpleQueue

from minga.errors import MingaError
from minga.pipeline import rare_collections
from minga.tasks.processes import take_standard_input


def _listen(pipe: int, calls: SimpleQueue[bytes]) -> None:
    """Pass the calls on, and end the process once the parent's end of the pipe closes."""
    try:
        with os.fdopen(pipe, "rb") as feed:
            while True:
                calls.put(pickle.load(feed))
    finally:
        os._exit(0)


def _main() -> None:
    calls: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(take_standard_input(), calls), daemon=True).start()
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a solver prints is log.
    while True:
        work, job = pickle.loads(calls.get())
        try:
            pickle.dump(pickle.dumps(work(job)), answers)
        except MingaError as error:
            pickle.dump(error, answers)
        answers.flush()


if __name__ == "__main__":
    try:
        with rare_collections():
            _main()
    except BaseException:
        traceback.print_exc()
    os._exit(1)  # Python cannot shut down while a thread reads the pipe.
