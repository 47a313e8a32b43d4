"""Where a new doctor fits without moving anyone."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable

from minga.domain import (
    EVERY_WEEK,
    MATCHES,
    Box,
    Doctor,
    Recurrence,
    blocks_of,
    clear_of,
    mask_of,
    runs,
)
from minga.questions.insights.findings import Fit, Opening
from minga.questions.insights.plan_index import PlanIndex

Window = tuple[int, int, int]
"""A day, a first block, and one past the last."""


def rank_boxes(
    index: PlanIndex,
    specialty: str,
    day: int,
    blocks: Collection[int],
    recurrence: Recurrence = EVERY_WEEK,
) -> list[Fit]:
    """Rank the free boxes that a new doctor may use for a shift, on all its dates.

    The most valuable is first; among equals, the one that is already fullest that day.
    """
    newcomer, needed = Doctor("", specialty, ()), index.hold(blocks)
    fits = [
        Fit(box.name, box.corridor, owners, index.match(newcomer, box), index.points(newcomer, box))
        for box in index.hospital.boxes
        if not index.held(day, box.name, recurrence) & needed
        and not index.forbidding_rule(newcomer, day, box)
        for owners in [index.ownership.owners[box.name]]
    ]

    def rank(fit: Fit) -> tuple[float, int, int]:
        return -fit.points, MATCHES.index(fit.match), -index.held(day, fit.box).bit_count()

    return sorted(fits, key=rank)


def find_openings(
    index: PlanIndex, specialties: Iterable[str], recurrence: Recurrence = EVERY_WEEK
) -> tuple[Opening, ...]:
    """Find when and where a new doctor of each specialty would fit, on all these dates."""
    kinds = _windows_by_kind(index, recurrence)
    openings: list[Opening] = []
    for specialty in specialties:
        by_match = _best_boxes(index, Doctor("", specialty, ()), kinds)
        kept: dict[int, list[Opening]] = defaultdict(list)
        for match, windows in by_match.items():
            for day, start, end in sorted(windows, key=lambda window: window[1] - window[2]):
                if not any(other.start <= start and end <= other.end for other in kept[day]):
                    box = windows[day, start, end]
                    kept[day].append(Opening(specialty, day, start, end, box, match))
        openings += sorted(
            (o for some in kept.values() for o in some), key=lambda o: (o.day, o.start, o.end)
        )
    return tuple(openings)


def _best_boxes(
    index: PlanIndex, newcomer: Doctor, kinds: list[tuple[Box, dict[Window, str]]]
) -> dict[str, dict[Window, str]]:
    """For each match and free window: the most valuable box that a new doctor may use."""
    near, elsewhere = index.near_home(newcomer), index.params.values.other_box
    points = [index.points(newcomer, box) if box.name in near else elsewhere for box, _ in kinds]
    by_match: dict[str, dict[Window, str]] = {match: {} for match in MATCHES}
    far_matches: dict[str, str] = {}  # Away from home, the floor alone decides.
    for place in sorted(range(len(kinds)), key=points.__getitem__)[::-1]:
        box, windows = kinds[place]
        if box.name in near:
            match = index.match(newcomer, box)
        elif not (match := far_matches.get(box.floor, "")):
            match = far_matches[box.floor] = index.match(newcomer, box)
        new = [window for window in windows if window not in by_match[match]]
        if new and index.valuation.rules.permits(newcomer, box, index.ownership):
            by_match[match].update((window, windows[window]) for window in new)
    return by_match


def _windows_by_kind(
    index: PlanIndex, recurrence: Recurrence
) -> list[tuple[Box, dict[Window, str]]]:
    """For each class of like boxes: one of them, and a box for each free window of the week."""
    week, setup = index.hospital.week, index.params.rules.setup_blocks
    days = [day for day in week.days if recurrence.mask(day, index.year)]
    hours = mask_of(range(week.start, week.end))
    kinds: dict[Hashable, tuple[Box, dict[Window, str]]] = {}
    for box in index.hospital.boxes:
        kind = box.corridor, index.ownership.owners[box.name], index.valuation.rules.box_kind(box)
        _, windows = kinds.setdefault(kind, (box, {}))
        for day in days:
            free = clear_of(index.held(day, box.name, recurrence), setup)
            for start, end in runs(blocks_of(hours & free)):
                windows.setdefault((day, start, end), box.name)
    return list(kinds.values())
