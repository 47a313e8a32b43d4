"""Stores the counts apart: the same counts by another method should rerun no solver."""

from minga.domain import Quotas
from minga.score import score, write_explanation
from minga.tasks import paths
from minga.tasks.desk import Desk


def run(desk: Desk) -> None:
    quotas = score(desk.hospital, desk.params)
    desk.save(paths.COUNTS, dict[str, int], quotas.counts)
    desk.save(paths.QUOTAS, Quotas, quotas)
    write_explanation(quotas, desk.output(paths.EXPLANATION))
