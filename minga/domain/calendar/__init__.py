"""The dates of a year."""

from minga.domain.calendar.holidays import Region, find_region, list_holidays

__all__ = ["Region", "find_region", "list_holidays"]
