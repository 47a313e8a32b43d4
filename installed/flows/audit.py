"""Forwards the released path `flows.audit`."""

from minga.flows.audit import audit

__all__ = ["audit"]
