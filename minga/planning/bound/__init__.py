"""Values that no plan can exceed."""

from minga.planning.bound.bounds import compute_bounds
