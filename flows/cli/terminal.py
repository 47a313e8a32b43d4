"""How a command behaves in a terminal: its progress, its silence and Ctrl-C."""

import _thread
import io
import logging
import os
import signal
import sys
import threading
import time

INTERRUPTED = 130
INTERRUPTION = "Interrupted. The last good plan, if there was one, is still in place."
_GRACE_SECONDS = 5


def set_up_output() -> None:
    """Progress and warnings go to standard error. Prefect keeps quiet."""
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    for name, indent in (("minga.flows", ""), ("minga.tasks", ""), ("minga", "  ")):
        handler = logging.StreamHandler()
        handler.setFormatter(logging.Formatter(f"{indent}%(message)s"))
        logger = logging.getLogger(name)
        logger.handlers = [handler]
        logger.propagate = False
        logger.setLevel(logging.INFO)


def guard_interrupts() -> None:
    """Make Ctrl-C end the command. Call this before any thread starts.

    CPLEX takes the signal for itself while it solves, cuts that one MIP short and carries on,
    which would yield a plan that no rerun repeats. So one thread alone receives the signal.
    """
    if hasattr(signal, "pthread_sigmask"):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        threading.Thread(target=_await_interrupt, daemon=True).start()


def _await_interrupt() -> None:
    signal.sigwait({signal.SIGINT})
    _thread.interrupt_main()
    time.sleep(_GRACE_SECONDS)  # A long solve does not return to Python in time to notice.
    print(INTERRUPTION, file=sys.stderr, flush=True)
    os._exit(INTERRUPTED)
