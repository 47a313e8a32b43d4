"""Starts and stops the process that carries out a workspace's runs."""

import subprocess
import sys
import time
from pathlib import Path

from prefect.settings import get_current_settings

from minga.errors import MingaError
from minga.flows.server import log_tail
from minga.flows.serving.own_server import home_of
from minga.flows.serving.schedule import YearlySchedule
from minga.tasks.processes import end_group, read_log, start_child
from minga.translation import message

READY = "Minga's runner is ready"
"""What the process prints once it serves both deployments."""


class Runner:
    """The child process in which Prefect's runner carries out a workspace's runs."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._process: subprocess.Popen[bytes] | None = None

    def is_running(self) -> bool:
        """Whether the process was started, and is still alive."""
        return self._process is not None and self._process.poll() is None

    def start(self, schedule: YearlySchedule) -> None:
        """Start the process, and wait until it is ready. Raises MingaError if it ends first."""
        log = home_of(self._root) / "runner.log"
        arguments = [str(self._root), schedule.cron, schedule.timezone]
        self._process = start_child(
            [sys.executable, "-m", "minga.flows.serving.runner_process", *arguments],
            get_current_settings().to_environment_variables(exclude_unset=True)
            # A folder named minga or flows in the workspace must not pass for Minga's.
            | {"PYTHONSAFEPATH": "1", "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "ERROR"},
            log,
        )
        while READY not in read_log(log):
            if not self.is_running():
                raise MingaError(
                    message("Prefect's runner did not start.\n{log_tail}", log_tail=log_tail(log))
                )
            time.sleep(0.1)

    def stop(self) -> None:
        """Kill the process and its runs, if it was started."""
        if self._process:
            end_group(self._process.pid)
            self._process.communicate()
            self._process = None
