"""The stage that proves how good the plan is."""

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import BOUNDS, DRAFT
from minga.planning.bound import compute_bounds


def run(context: StageContext) -> None:
    """Bound the value of any plan."""
    context.save(BOUNDS, compute_bounds(context.hospital, context.load(DRAFT), context.params))
