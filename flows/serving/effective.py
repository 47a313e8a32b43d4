"""The date from which a served draft holds."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from minga.params import Params


def effective_date(params: Params, now: datetime) -> date | None:
    """Count `schedule.effective_days` on from the hospital's date, staying within the plan's year.

    Returns None, for the whole year, if that has not begun by then or the setting is null.
    """
    if params.schedule.effective_days is None:
        return None
    today = now.astimezone(ZoneInfo(params.timezone)).date()
    due = today + timedelta(params.schedule.effective_days)
    return min(due, date(params.year, 12, 31)) if due > date(params.year, 1, 1) else None
