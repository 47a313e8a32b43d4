"""Where a new doctor fits without moving anyone."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable

from minga.analysis.insights.findings import Fit, Opening
from minga.analysis.insights.plan_index import PlanIndex
from minga.domain import Box, Doctor, blocks_of, clear_of, mask_of, runs

MATCHES = ("specialty", "corridor", "floor", "outlier")
Window = tuple[int, int, int]
"""A day, a first block, and one past the last."""


def rank_boxes(board: PlanIndex, specialty: str, day: int, blocks: Collection[int]) -> list[Fit]:
    """The most valuable first; among equals, the one that the shift fills most snugly."""
    newcomer, needed = Doctor("", specialty, ()), board.hold(blocks)
    fits = [
        Fit(box.name, box.corridor, owners, board.match(newcomer, box), board.points(newcomer, box))
        for box in board.hospital.boxes
        if not board.held(day, box.name) & needed and not board.forbidding_rule(newcomer, day, box)
        for owners in [board.ownership.owners[box.name]]
    ]

    def rank(fit: Fit) -> tuple[float, int, int]:
        return -fit.points, MATCHES.index(fit.match), -board.held(day, fit.box).bit_count()

    return sorted(fits, key=rank)


def find_openings(board: PlanIndex, specialties: Iterable[str]) -> tuple[Opening, ...]:
    kinds = _windows_by_kind(board)
    openings: list[Opening] = []
    for specialty in specialties:
        newcomer = Doctor("", specialty, ())
        by_match: dict[str, dict[Window, str]] = {match: {} for match in MATCHES}
        for example, windows in sorted(kinds, key=lambda kind: board.points(newcomer, kind[0])):
            if board.valuation.rules.permits(newcomer, example, board.ownership):
                by_match[board.match(newcomer, example)] |= windows  # A better box overwrites.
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


def _windows_by_kind(board: PlanIndex) -> list[tuple[Box, dict[Window, str]]]:
    """For each class of like boxes: one of them, and a box for each free window of the week."""
    week, setup = board.hospital.week, board.params.rules.setup_blocks
    hours = mask_of(range(week.start, week.end))
    kinds: dict[Hashable, tuple[Box, dict[Window, str]]] = {}
    for box in board.hospital.boxes:
        kind = box.corridor, board.ownership.owners[box.name], board.valuation.rules.box_kind(box)
        _, windows = kinds.setdefault(kind, (box, {}))
        for day in week.days:
            for start, end in runs(blocks_of(hours & clear_of(board.held(day, box.name), setup))):
                windows.setdefault((day, start, end), box.name)
    return list(kinds.values())
