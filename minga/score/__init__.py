"""How many boxes each specialty owns [5.3.1]. docs/scoring.md walks through it."""

from minga.score.counting import score
from minga.score.quotas import Quota, Quotas, write_explanation

__all__ = ["Quota", "Quotas", "score", "write_explanation"]
