"""Turns the box counts into layouts, or carries the baseline's layout over."""

from minga.corridors import distribute
from minga.repair.layout import inherit_layout
from minga.results import Layouts
from tasks import paths
from tasks.desk import Desk


def run(desk: Desk) -> None:
    counts = desk.load(paths.COUNTS, dict[str, int])
    if desk.baseline is None:
        layouts = distribute(desk.hospital, counts, desk.params)
    else:
        layouts = inherit_layout(desk.hospital, counts, desk.baseline, desk.params)
    desk.save(paths.LAYOUTS, Layouts, layouts)
