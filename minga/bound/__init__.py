"""Values that no plan can exceed."""

from minga.bound.bounds import compute_bounds

__all__ = ["compute_bounds"]
