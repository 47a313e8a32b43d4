"""The stage-two MIP, in docplex."""
