"""Forwards the released path `flows.serving.runs`, which deployments have stored."""

from minga.flows.serving.runs import on_change, yearly

__all__ = ["on_change", "yearly"]
