"""Reads a finished plan for where to hire, why doctors sit away, and which hours to shift [7.3]."""

from minga.hospital import Hospital
from minga.insights.board import Board
from minga.insights.detours import find_detours
from minga.insights.findings import Insights
from minga.insights.hiring import find_openings
from minga.insights.nudges import find_nudges
from minga.params import Params
from minga.results import Draft

__all__ = ["Insights", "find_insights"]


def find_insights(hospital: Hospital, draft: Draft, params: Params) -> Insights:
    board = Board(hospital, draft, params)
    detours = find_detours(board)
    specialties = [specialty.name for specialty in hospital.specialties]
    return Insights(find_openings(board, specialties), detours, find_nudges(board, detours))
