"""The plan that a new one takes over from."""

from dataclasses import replace
from datetime import date

from minga.domain import Baseline, Diary, PreviousPlan
from minga.errors import UsageError
from minga.params import Params
from minga.replanning.diary.building import build_diary
from minga.translation import message


def previous_plan(
    baseline: Baseline | None, params: Params, effective: date | None = None
) -> PreviousPlan | None:
    """Say that a plan takes over from a baseline on a date. One before the year is its first day.

    Raises UsageError for a date after the year.
    """
    if effective and effective.year > params.year:
        raise UsageError(
            message(
                "The effective date {date} is not in {year}, the plan's year. Give another, or "
                "change `year` in params.yaml.",
                date=str(effective),
                year=params.year,
            )
        )
    effective = effective and max(effective, date(params.year, 1, 1))
    if baseline is None:
        return PreviousPlan("", None, effective) if effective else None
    return PreviousPlan(baseline.name, baseline_diary(baseline, params), effective)


def baseline_diary(baseline: Baseline, params: Params) -> Diary:
    """Return a baseline's diary. One that has none is laid over its year as it stands.

    `params` stands in where the baseline has no settings of its own.
    """
    if baseline.diary:
        return baseline.diary
    interruptions = replace(baseline.hospital.interruptions, closures=())
    hospital = replace(baseline.hospital, interruptions=interruptions)
    return build_diary(hospital, baseline, baseline.params or params)
