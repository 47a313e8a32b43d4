"""The stage that counts each specialty's boxes."""

from minga.pipeline.context import StageContext
from minga.pipeline.outputs import COUNTS, EXPLANATION, QUOTAS
from minga.planning.score import score, write_explanation


def run(context: StageContext) -> None:
    """Work out the quotas, and explain them.

    The counts are kept apart: the same counts by another method should rerun no solver.
    """
    quotas = score(context.hospital, context.params)
    context.save(COUNTS, quotas.counts)
    context.save(QUOTAS, quotas)
    write_explanation(quotas, context.path_for(EXPLANATION))
