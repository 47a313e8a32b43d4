"""Forwards the released path `flows.cli`."""

from minga.flows.cli import main, run

__all__ = ["main", "run"]
