"""The case for a plan that started from a baseline: today beside it, and what its moves buy."""

from minga.questions.proposal.comparison import (
    BaselineComparison,
    OwnerMove,
    Standing,
    build_proposal,
)
