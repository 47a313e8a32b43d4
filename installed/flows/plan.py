"""Forwards the released path `flows.plan`."""

from minga.flows.plan import plan

__all__ = ["plan"]
