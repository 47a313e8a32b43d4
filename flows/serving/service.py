"""The rounds of `minga serve`: follow the settings, the runner, the runs and the tables."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from httpx import HTTPError

from minga.errors import InputError, UsageError
from minga.flows.serving.deployments import EVENT
from minga.flows.serving.drafts import is_planned
from minga.flows.serving.registration import Deployments
from minga.flows.serving.runner import Runner
from minga.flows.serving.schedule import YearlySchedule
from minga.flows.serving.watch import TableHashes, TableWatcher, hash_tables
from minga.params import Params, read_params
from minga.tasks.workspace import paths
from minga.translation import Translator, message, phrase

_LINE_LENGTH = 400
_PREFECTS_PREAMBLE = "Flow run encountered an exception: "


class Service:
    """Keeps a served workspace's schedule, runner and events in step with its files."""

    def __init__(
        self, root: Path, params: Params, deployments: Deployments, runner: Runner | None
    ) -> None:
        """With no runner, a work pool's workers carry out the runs."""
        self._root, self._params = root, params
        self._deployments, self._runner = deployments, runner
        self._watch = TableWatcher(root / paths.RAW, _planned_tables(root))
        self._reported = {run.id for _, run in deployments.ended()}
        self._earlier_replans = deployments.replans()
        self._faults: dict[str, str] = {}

    def start(self) -> None:
        """Start the runner afresh, after closing the runs that an earlier one left."""
        if self._runner:
            self._runner.stop()
            self._deployments.close_abandoned()
            self._runner.start(self._deployments.schedule)

    def close(self) -> None:
        """Stop the runner, and close the runs that it was carrying out."""
        if self._runner:
            self._runner.stop()
            with suppress(HTTPError):  # The next start does it, then.
                self._deployments.close_abandoned()

    def make_round(self) -> None:
        """Check the settings, the runs, the runner and the tables once, and act on changes."""
        try:
            self._follow_settings()
            self._follow_runs()
            if self._runner and not self._runner.is_running():
                self._say(message("The runner ended. Starting another."))
                self.start()
            self._follow_tables()
        except HTTPError as error:
            self._report_fault(
                "server",
                message("The Prefect server fails to answer. Still trying: {error}", error=error),
            )
        else:
            if self._faults.pop("server", None):
                self._say(message("The Prefect server answers again."))

    def _follow_settings(self) -> None:
        try:
            params = read_params(self._root / paths.PARAMS)
            schedule = YearlySchedule.of(params)
        except InputError as error:
            self._report_fault(
                "settings", message("The schedule stays as it was. {error}", error=error)
            )
            return
        self._faults.pop("settings", None)
        self._params = params
        if schedule != self._deployments.schedule:
            self._deployments.reschedule(schedule)
            self._say(
                message(
                    "The next yearly run is now on {when}.",
                    when=schedule.describe_next(),
                )
            )

    def _follow_runs(self) -> None:
        for kind, run in self._deployments.ended():
            if run.id not in self._reported and run.state:
                self._reported.add(run.id)
                cause = (run.state.message or "").removeprefix(_PREFECTS_PREAMBLE)
                self._say(
                    kind + f" {run.name} " + _ending(run.state.type.value.lower()) + f": {cause}"
                )
                self._watch.run_ended(hash_tables(self._root / paths.SNAPSHOT))
                self._faults.pop("retry", None)
        if waiting := self._deployments.awaiting_retry():
            cause = (waiting[0].state and waiting[0].state.message) or ""
            self._report_fault("retry", message("A run will be tried again: {cause}", cause=cause))

    def _follow_tables(self) -> None:
        replans = self._deployments.replans()
        if replans - self._earlier_replans:
            self._watch.answered()
        settle_seconds = self._params.schedule.settle_seconds
        if files := self._watch.due(settle_seconds):
            self._deployments.emit(files)
            self._watch.announced()
            self._earlier_replans = replans
            self._say(message("Event {event}: {files}", event=EVENT, files=", ".join(files)))
        if held := self._watch.held_by(settle_seconds):
            self._report_fault(
                "tables",
                message("Waiting: empty, half saved or unreadable: {held}", held=", ".join(held)),
            )
        else:
            self._faults.pop("tables", None)

    def _report_fault(self, subject: str, text: str) -> None:
        """Print a fault once, however many rounds it lasts."""
        if self._faults.get(subject) != text:
            self._faults[subject] = text
            self._say(text)

    def _say(self, text: str) -> None:
        text = Translator(self._params.language).render(text)
        line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
        if len(line) > _LINE_LENGTH:
            line = f"{line[:_LINE_LENGTH]}..."
        now = datetime.now(ZoneInfo(self._params.timezone))
        print(f"{now:%Y-%m-%d %H:%M:%S} {line}", flush=True)


def _ending(state: str) -> str:
    known = (phrase("completed"), phrase("failed"), phrase("crashed"), phrase("cancelled"))
    return message(state) if state in known else state


def _planned_tables(root: Path) -> TableHashes:
    """Hash the tables that are planned already. Others get an event, which makes up a lost run."""
    with suppress(UsageError):  # Busy or faulty: a run will wait, or say why.
        if is_planned(root):
            return hash_tables(root / paths.SNAPSHOT)
    return {}
