"""Forwards the released path `flows.scenarios`."""

from minga.flows.scenarios import scenarios

__all__ = ["scenarios"]
