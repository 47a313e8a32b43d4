"""Fits doctor-days into very few boxes, with no regard for value."""
