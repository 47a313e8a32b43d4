"""The rounds of `minga serve`: follow the settings, the runner, the runs and the tables."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from httpx import HTTPError

from minga.errors import InputError, UsageError
from minga.flows.serving.deployed import Deployed
from minga.flows.serving.deployments import Timing
from minga.flows.serving.drafts import is_planned
from minga.flows.serving.names import EVENT
from minga.flows.serving.runner import Runner
from minga.flows.serving.tables import Tables, look_at
from minga.flows.serving.watch import Watch
from minga.params import Params, read_params
from minga.tasks import paths

_LINE_LENGTH = 400
_PREFECTS_PREAMBLE = "Flow run encountered an exception: "


class Service:
    def __init__(
        self, root: Path, params: Params, deployed: Deployed, runner: Runner | None
    ) -> None:
        """With no runner, a work pool's workers carry out the runs."""
        self._root, self._params, self._deployed, self._runner = root, params, deployed, runner
        self._watch = Watch(root / paths.RAW, _planned_tables(root))
        self._told = {run.id for _, run in deployed.ended()}
        self._earlier_replans = deployed.replans()
        self._troubles: dict[str, str] = {}

    def start(self) -> None:
        if self._runner:
            self._runner.stop()
            self._deployed.close_abandoned()
            self._runner.start(self._deployed.timing)

    def close(self) -> None:
        if self._runner:
            self._runner.stop()
            with suppress(HTTPError):  # The next start does it, then.
                self._deployed.close_abandoned()

    def make_round(self) -> None:
        try:
            self._follow_settings()
            self._follow_runs()
            if self._runner and not self._runner.is_running():
                self._say("The runner ended. Starting another.")
                self.start()
            self._follow_tables()
        except HTTPError as error:
            self._trouble("server", f"The Prefect server fails to answer. Still trying: {error}")
        else:
            if self._troubles.pop("server", None):
                self._say("The Prefect server answers again.")

    def _follow_settings(self) -> None:
        try:
            params = read_params(self._root / paths.PARAMS)
            timing = Timing.of(params)
        except InputError as error:
            self._trouble("settings", f"The schedule stays as it was. {error}")
            return
        self._troubles.pop("settings", None)
        self._params = params
        if timing != self._deployed.timing:
            self._deployed.reschedule(timing)
            self._say(f"The next yearly run is now on {timing.next_run():%Y-%m-%d at %H:%M}.")

    def _follow_runs(self) -> None:
        for kind, run in self._deployed.ended():
            if run.id not in self._told and run.state:
                self._told.add(run.id)
                cause = (run.state.message or "").removeprefix(_PREFECTS_PREAMBLE)
                self._say(f"{kind} {run.name} {run.state.type.value.lower()}: {cause}")
                self._watch.run_ended(look_at(self._root / paths.SNAPSHOT))

    def _follow_tables(self) -> None:
        replans = self._deployed.replans()
        if replans - self._earlier_replans:
            self._watch.answered()
        settle_seconds = self._params.schedule.settle_seconds
        if files := self._watch.due(settle_seconds):
            self._deployed.emit(files)
            self._watch.announced()
            self._earlier_replans = replans
            self._say(f"Event {EVENT}: {', '.join(files)}")
        if held := self._watch.held_by(settle_seconds):
            self._trouble("tables", f"Waiting: empty, half saved or unreadable: {', '.join(held)}")
        else:
            self._troubles.pop("tables", None)

    def _trouble(self, subject: str, text: str) -> None:
        """Told once, however many rounds it lasts."""
        if self._troubles.get(subject) != text:
            self._troubles[subject] = text
            self._say(text)

    def _say(self, text: str) -> None:
        line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
        if len(line) > _LINE_LENGTH:
            line = f"{line[:_LINE_LENGTH]}..."
        now = datetime.now(ZoneInfo(self._params.timezone))
        print(f"{now:%Y-%m-%d %H:%M:%S} {line}", flush=True)


def _planned_tables(root: Path) -> Tables:
    """The workspace itself tells what is left to do, so a lost event or run is made up for."""
    with suppress(UsageError):  # Busy or faulty: a run will wait, or say why.
        if is_planned(root):
            return look_at(root / paths.SNAPSHOT)
    return {}
