"""Named variants of a hospital, planned side by side. docs/scenarios.md describes them.

file → each scenario's inputs → a plan on a Dask worker → the comparison → the output folder
"""
