"""Forwards the released path `flows.replan`."""

from minga.flows.replan import replan

__all__ = ["replan"]
