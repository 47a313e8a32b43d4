"""Draws a job's progress as a bar, under the lines that are logged meanwhile."""

import logging

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from minga.tasks.progress import Progress


class ProgressBar(logging.Handler):
    """A stream for log lines on standard error, with a bar below them while a job lasts."""

    def __init__(self) -> None:
        super().__init__()
        self._console = Console(stderr=True)
        self._bar: Bar | None = None

    def write(self, text: str) -> None:
        """Print above the bar. The text may be a user's, so it is never read as markup."""
        self._console.out(text, end="", highlight=False)

    def emit(self, record: logging.LogRecord) -> None:
        """Draw the bar as a record of `minga.tasks.progress` says, or remove it at the end."""
        progress: Progress | None = vars(record)["progress"]
        if progress is None:
            if self._bar:
                self._bar.stop()
            self._bar = None
            return
        bar = self._bar or self._start()
        label, done, total = progress
        bar.update(bar.task_ids[0], description=label, completed=done, total=total, refresh=True)

    def _start(self) -> Bar:
        self._bar = Bar(
            TextColumn("{task.description:10}", markup=False),
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            console=self._console,
            transient=True,
            refresh_per_second=2,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._bar.start()
        self._bar.add_task("", total=None)
        self._console.show_cursor()  # A killed command could not bring it back.
        return self._bar
