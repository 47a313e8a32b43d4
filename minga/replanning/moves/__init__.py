"""Plans from a baseline, making only the moves that pay. docs/moves.md has the method."""

from minga.replanning.moves.alternatives import record_moves
from minga.replanning.moves.improvement import improve
from minga.replanning.moves.one_transfer import OneTransfer, TriedTransfer
from minga.replanning.moves.start import starting_layout, starting_plan
from minga.replanning.moves.unchanged import stays_as_it_is, unchanged_draft
