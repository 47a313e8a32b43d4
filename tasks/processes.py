"""Child processes that are never left behind."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress


def end_with_parent(end: Callable[[], object]) -> None:
    """Call `end`, in another thread, once this process's standard input closes.

    The parent holds the other end of that pipe, which closes however the parent ends.
    """

    def wait() -> None:
        os.read(sys.stdin.fileno(), 1)
        end()

    threading.Thread(target=wait, daemon=True).start()


def end_group(leader: int) -> None:
    """Kill a process and its group.

    No warning is needed: a run that is killed leaves the last good plan in place.
    """
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(leader)], capture_output=True)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)
