"""When the yearly run is due. Prefect's server starts it: this only checks and announces it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Self
from zoneinfo import ZoneInfo

from cronsim import CronSim, CronSimError
from prefect.schedules import Cron

from minga.errors import InputError, Problem
from minga.params import Params
from minga.tasks.workspace import paths
from minga.translation import message

_NICKNAMES = {
    "@yearly": "0 0 1 1 *",
    "@annually": "0 0 1 1 *",
    "@monthly": "0 0 1 * *",
    "@weekly": "0 0 * * 0",
    "@daily": "0 0 * * *",
    "@midnight": "0 0 * * *",
    "@hourly": "0 * * * *",
}


@dataclass(frozen=True)
class YearlySchedule:
    """A cron, as Prefect reads it, and its time zone."""

    cron: str
    timezone: str

    @classmethod
    def of(cls, params: Params) -> Self:
        """Take it from the settings. Raises InputError for a cron that is wrong or never comes."""
        schedule = cls(params.schedule.cron, params.timezone)
        try:
            Cron(schedule.cron, timezone=schedule.timezone)
            schedule.next_run()
        except (ValueError, CronSimError, StopIteration) as error:
            advice = message(
                "schedule.cron: write the minute, hour, day, month and weekday of a time that "
                'comes, such as "0 6 1 12 *" for 06:00 on 1 December.'
            )
            raise InputError([Problem(str(paths.PARAMS), advice, value=schedule.cron)]) from error
        return schedule

    def next_run(self, after: datetime | None = None) -> datetime | None:
        """Find the next time that is due, or None for a rare form that Prefect alone reads."""
        after = after or datetime.now(ZoneInfo(self.timezone))
        cron = _NICKNAMES.get(self.cron.lower(), self.cron).replace("?", "*")
        minute, hour, day, month, weekday, *second = cron.split()
        if "*" not in (day, weekday):  # Prefect takes either, and cronsim both if one has a star.
            day, weekday = day.replace("*", "1-31"), weekday.replace("*", "0-6")

        def times(day: str, month: str) -> CronSim:
            # Prefect's optional seconds come last, and cronsim's first.
            return CronSim(" ".join((*second, minute, hour, day, month, weekday)), after)

        try:  # Each is read alone, so that a day that its month lacks is still an error below.
            times(day, "*")
            times("*", month)
        except CronSimError:
            return None
        return next(times(day, month))

    def describe_next(self) -> str:
        """Say when the next run is due, in words that follow "on"."""
        moment = self.next_run()
        return (
            message("{date} at {time}", date=f"{moment:%Y-%m-%d}", time=f"{moment:%H:%M}")
            if moment
            else message("the schedule {cron}", cron=self.cron)
        )
