"""Turns the box counts into layouts, or carries the baseline's layout over."""

from minga.domain import Layouts
from minga.pipeline import choose_layouts
from minga.tasks import paths
from minga.tasks.desk import Desk


def run(desk: Desk) -> None:
    counts = desk.load(paths.COUNTS, dict[str, int])
    layouts = choose_layouts(desk.hospital, counts, desk.params, desk.baseline)
    desk.save(paths.LAYOUTS, Layouts, layouts)
