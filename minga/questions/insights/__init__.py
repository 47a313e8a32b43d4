"""Reads a finished plan for where to hire, why doctors sit away, and which hours to shift [7.3]."""

from minga.domain import Draft, Hospital
from minga.params import Params
from minga.questions.insights.away_days import find_away_days
from minga.questions.insights.findings import AwayDay, HoursSuggestion, Insights, Obstacle, Opening
from minga.questions.insights.hiring import find_openings, rank_boxes
from minga.questions.insights.hours_suggestions import find_suggestions
from minga.questions.insights.plan_index import PlanIndex


def find_insights(hospital: Hospital, draft: Draft, params: Params) -> Insights:
    """Find a plan's openings, its days away from home, and the changes of hours that would help."""
    index = PlanIndex(hospital, draft, params)
    away_days = find_away_days(index)
    specialties = [specialty.name for specialty in hospital.specialties]
    return Insights(
        find_openings(index, specialties), away_days, find_suggestions(index, away_days)
    )
