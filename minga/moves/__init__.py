"""Plans from a baseline, making only the moves that pay."""

from minga.moves.unchanged import stays_as_it_is, unchanged_draft

__all__ = ["stays_as_it_is", "unchanged_draft"]
