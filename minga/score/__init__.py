"""How many boxes each specialty owns [5.3.1]. docs/scoring.md walks through it."""

from minga.score.counting import score
from minga.score.explanation import write_explanation

__all__ = ["score", "write_explanation"]
