"""Turns the box counts into layouts."""

from minga.corridors import distribute
from minga.results import Layouts
from tasks import paths
from tasks.desk import Desk


def run(desk: Desk) -> None:
    counts = desk.load(paths.COUNTS, dict[str, int])
    desk.save(paths.LAYOUTS, Layouts, distribute(desk.hospital, counts, desk.params))
