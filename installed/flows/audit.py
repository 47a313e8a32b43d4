"""Forwards the released path `flows.audit`."""

from minga.flows.audit import Audit, AuditOutcome, audit

__all__ = ["Audit", "AuditOutcome", "audit"]
