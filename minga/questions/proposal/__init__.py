"""The case for a plan that started from a baseline: today beside it, and what its moves buy."""

from minga.questions.proposal.comparison import BoxMove, Proposal, Standing, build_proposal

__all__ = ["BoxMove", "Proposal", "Standing", "build_proposal"]
