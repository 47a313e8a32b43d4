"""How many boxes each specialty owns [5.3.1]. docs/scoring.md walks through it."""

from minga.domain import Quota, Quotas
from minga.planning.score.counting import score
from minga.planning.score.demand import demands
from minga.planning.score.explanation import write_explanation

__all__ = ["Quota", "Quotas", "demands", "score", "write_explanation"]
