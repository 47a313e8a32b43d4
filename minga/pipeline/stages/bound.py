"""The stage that proves how good the plan is."""

from dataclasses import replace

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import BOUNDS, DRAFT
from minga.planning.bound import compute_bounds
from minga.solvers import stopped_early


def run(context: StageContext) -> None:
    """Bound the value of any plan."""
    bounds = compute_bounds(context.hospital, context.load(DRAFT), context.params)
    context.save(BOUNDS, replace(bounds, stopped_early=stopped_early()))
