"""Child processes that are never left behind."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

UTF8_OUTPUT = {"PYTHONIOENCODING": "utf-8:backslashreplace"}
"""The variable that makes a Python child print UTF-8, whatever the locale."""


def start_child(
    command: Sequence[str], variables: Mapping[str, str], log: Path
) -> subprocess.Popen[bytes]:
    """Start a Python process that calls `end_with_parent`, and writes to a log in UTF-8.

    It leads a group of its own, which Ctrl-C does not reach and `end_group` ends.
    """
    with log.open("wb") as output:
        return subprocess.Popen(
            command,
            env={**os.environ, **variables, **UTF8_OUTPUT},
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )


def read_log(log: Path) -> str:
    """Return what a child has written to its log so far."""
    return log.read_text(encoding="utf-8", errors="replace")


def end_with_parent(end: Callable[[], object]) -> None:
    """Call `end`, in another thread, once the pipe that is this process's standard input closes.

    The parent holds the other end, which closes however the parent ends.
    """
    pipe = take_standard_input()

    def wait() -> None:
        os.read(pipe, 1)
        end()

    threading.Thread(target=wait, daemon=True).start()


def take_standard_input() -> int:
    """Put the null device in place of standard input, and return a descriptor for what was there.

    On Windows, whatever touches a pipe that a thread is reading hangs, as numpy's import and a
    starting child do with standard input.
    """
    pipe = os.dup(sys.stdin.fileno())
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    return pipe


def end_group(leader: int) -> None:
    """Kill a process and its group.

    No warning is needed: a run that is killed leaves the last good plan in place.
    """
    if sys.platform == "win32":
        command = ["taskkill", "/F", "/T", "/PID", str(leader)]
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)
