"""Runs docplex and Pyomo models on CPLEX or HiGHS, within limits of work and never of time."""
