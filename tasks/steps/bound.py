"""Bounds the value of any plan."""

from minga.bound import compute_bounds
from minga.domain import Bounds, Draft
from minga.tasks import paths
from minga.tasks.desk import Desk


def run(desk: Desk) -> None:
    draft = desk.load(paths.DRAFT, Draft)
    desk.save(paths.BOUNDS, Bounds, compute_bounds(desk.hospital, draft, desk.params))
