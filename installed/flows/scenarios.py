"""Forwards the released path `flows.scenarios`."""

from minga.flows.scenarios import ComparisonRow, scenarios

__all__ = ["ComparisonRow", "scenarios"]
