"""The thesis's whole model (P), which decides the pre-assignment and the agenda together."""
