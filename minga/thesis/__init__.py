"""The thesis's own methods: the whole model (P), and its linear and Lagrangian relaxations."""

from minga.thesis.bound import thesis_bound
from minga.thesis.whole import solve_whole_model

__all__ = ["solve_whole_model", "thesis_bound"]
