"""Stage two as numbers, and its Lagrangian relaxation. The agenda and the bounds share both."""
