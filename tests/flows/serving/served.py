"""A `minga serve` process, as its user sees it."""

import os
import re
import subprocess
import time
from pathlib import Path

import httpx
import psutil

PATIENCE_SECONDS = 600


def wait_for(condition, explain=str):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, explain()
        time.sleep(0.2)
    return result


class Served:
    def __init__(self, root, *options):
        self.root, self._log, self._read = root, root.parent / "serve.log", 0
        with self._log.open("wb") as log:
            self.process = psutil.Popen(
                ["minga", "serve", *options],
                cwd=root,
                env=os.environ | {"PYTHONUTF8": "1"},
                stdout=log,
                stderr=subprocess.STDOUT,
            )

    def connect(self):
        self.url = self.next_line("Prefect: (.*)")[1]
        password = Path(self.next_line("Password: in (.*)")[1]).read_text("utf-8").strip()
        self.resource = self.next_line("Replan: .* from (.*)")[1]
        self.auth = tuple(password.split(":"))
        self.next_line("Watching")

    def output(self):
        return self._log.read_text(encoding="utf-8")

    def next_line(self, pattern):
        """Wait for such a line, after the last one that was waited for."""

        def find():
            alive = self.process.poll() is None
            found = re.compile(f"{pattern}.*\n").search(self.output(), self._read)
            assert found or alive, self.output()
            return found

        found = wait_for(find, self.output)
        self._read = found.end()
        return found

    def get(self, path):
        return self._ask("GET", path, None)

    def post(self, path, body=None):
        return self._ask("POST", path, body or {})

    def _ask(self, method, path, body):
        reply = httpx.request(
            method,
            f"{self.url}/api{path}",
            json=body,
            auth=self.auth,
            trust_env=False,
            timeout=PATIENCE_SECONDS,
        ).raise_for_status()
        return reply.json() if reply.content else None

    def runs(self, state):
        return self.post("/flow_runs/filter", {"flow_runs": {"state": {"name": {"any_": [state]}}}})

    def stop(self, signal):
        """Returns the processes that it had, once none of them is left."""
        family = self.process.children(recursive=True)
        self.process.send_signal(signal)
        self.process.wait(PATIENCE_SECONDS)
        wait_for(lambda: not any(map(_is_alive, family)), lambda: str(family))
        return family


def _is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
