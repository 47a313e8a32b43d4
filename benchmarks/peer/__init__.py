"""Minga's agenda beside that of a CP-SAT model, for the same layout."""

from benchmarks.peer.comparison import measure

__all__ = ["measure"]
