"""How many boxes each specialty owns [5.3.1]. docs/scoring.md walks through it."""

from minga.planning.score.counting import score, write_explanation
from minga.planning.score.demand import demands
