"""Reads a finished plan for where to hire, why doctors sit away, and which hours to shift [7.3]."""

from minga.analysis.insights.away_days import find_detours
from minga.analysis.insights.findings import AwayDay, HoursSuggestion, Insights, Obstacle, Opening
from minga.analysis.insights.hiring import MATCHES, find_openings, rank_boxes
from minga.analysis.insights.hours_suggestions import find_nudges
from minga.analysis.insights.plan_index import PlanIndex
from minga.analysis.insights.written import read_draft
from minga.domain import Draft, Hospital
from minga.params import Params

__all__ = [
    "MATCHES",
    "AwayDay",
    "HoursSuggestion",
    "Insights",
    "Obstacle",
    "Opening",
    "PlanIndex",
    "find_insights",
    "find_openings",
    "rank_boxes",
    "read_draft",
]


def find_insights(hospital: Hospital, draft: Draft, params: Params) -> Insights:
    board = PlanIndex(hospital, draft, params)
    detours = find_detours(board)
    specialties = [specialty.name for specialty in hospital.specialties]
    return Insights(find_openings(board, specialties), detours, find_nudges(board, detours))
