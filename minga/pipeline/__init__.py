"""The stages of a plan, in their order."""

from minga.pipeline.planning import choose_layouts, solve_agenda

__all__ = ["choose_layouts", "solve_agenda"]
