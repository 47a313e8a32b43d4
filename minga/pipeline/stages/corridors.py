"""The stage that gives each box an owner."""

from dataclasses import replace

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import COUNTS, LAYOUTS
from minga.pipeline.planning import choose_layouts
from minga.solvers import stopped_early


def run(context: StageContext) -> None:
    """Turn the box counts into layouts, or carry the baseline's layout over."""
    counts = context.load(COUNTS)
    layouts = choose_layouts(context.hospital, counts, context.params, context.baseline)
    context.save(LAYOUTS, replace(layouts, stopped_early=stopped_early()))
