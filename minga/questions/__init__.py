"""What people ask about a plan: why there is none, how many boxes would do, and where to hire."""
