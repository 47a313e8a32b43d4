"""How a command behaves in a terminal: its progress, its silence and Ctrl-C."""

import _thread
import io
import logging
import os
import signal
import socket
import sys
import threading
import time
from typing import TYPE_CHECKING

from minga.flows.language import TranslatingFormatter, say
from minga.tasks.progress import end_progress, progress_log
from minga.translation import message

if TYPE_CHECKING:
    from minga.flows.cli.progress_bar import ProgressBar

INTERRUPTED = 130
INTERRUPTION = message("Interrupted. The last good plan, if there was one, is still in place.")
_GRACE_SECONDS = 5


def set_up_output() -> None:
    """Send progress and warnings to standard error, with a bar on a terminal. Silence Prefect."""
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    stream = _draw_progress() if sys.stderr.isatty() and os.environ.get("TERM") != "dumb" else None
    for name, indent in (("minga.flows", ""), ("minga.tasks", ""), ("minga", "  ")):
        handler = logging.StreamHandler(stream or sys.stderr)
        handler.setFormatter(TranslatingFormatter(f"{indent}%(message)s"))
        logger = logging.getLogger(name)
        logger.handlers = [handler]
        logger.propagate = False
        logger.setLevel(logging.INFO)


def _draw_progress() -> "ProgressBar":
    from minga.flows.cli.progress_bar import ProgressBar

    bar = ProgressBar()
    progress_log.handlers = [bar]
    progress_log.propagate = False
    progress_log.setLevel(logging.DEBUG)
    return bar


def guard_interrupts() -> None:
    """Make Ctrl-C end the command. Call this before any thread starts.

    CPLEX takes the signal for itself while it solves, cuts that one MIP short and carries on,
    which would yield a plan that no rerun repeats. So its handler is turned off. A thread also
    watches for the signal, since Python acts on it only between two solves.
    """
    os.environ["CPLEX_PY_DISABLE_SIGHANDLER"] = "1"
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "pthread_sigmask"):
        # Children inherit the block, so Dask's workers leave Ctrl-C to this process.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        threading.Thread(target=_await_blocked_signal, daemon=True).start()
    else:
        sockets = socket.socketpair()
        sockets[0].setblocking(False)
        signal.set_wakeup_fd(sockets[0].fileno())
        threading.Thread(target=_await_wakeup, args=sockets, daemon=True).start()


def _await_blocked_signal() -> None:
    signal.sigwait({signal.SIGINT})
    _thread.interrupt_main()
    _end_after_grace()


def _await_wakeup(written: socket.socket, read: socket.socket) -> None:
    with written, read:
        while signal.SIGINT not in read.recv(64):
            pass
        _end_after_grace()


def _end_after_grace() -> None:
    time.sleep(_GRACE_SECONDS)  # A long solve does not return to Python in time to notice.
    end_progress()
    say(INTERRUPTION, file=sys.stderr, flush=True)
    os._exit(INTERRUPTED)
