"""Lays a problem and its schedule out as the records that ruin_recreate.py works on."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from minga.planning.agenda.local_search.ruin_recreate import NEARBY, NONE, Records, SearchTables
from minga.planning.agenda.record_arrays import make_records, ranges_of
from minga.schedule import FORBIDDEN, AgendaProblem, Option, Schedule, in_box, padded

MOST_BLOCKS = 62
"""The kernel's masks are machine integers. A longer day is searched a window at a time."""
WINDOW_STEP = 20
STRANDED_RATE = -200.0
"""What a block without a box is worth, in top rates, for the rarest doctor-day."""


class SearchRecords:
    """Converts between schedules of one problem and the kernel's tables."""

    def __init__(self, problem: AgendaProblem, weights: Sequence[float]) -> None:
        """`weights` say how much it counts that each doctor keeps one box."""
        self._problem, self._weights, rows = problem, weights, problem.doctor_days
        self._starts = [(row.blocks & -row.blocks).bit_length() - 1 for row in rows]
        first = min(self._starts, default=0)
        last = max(problem.width - MOST_BLOCKS, first)
        self.windows = [*range(first, last, WINDOW_STEP), last]
        """The first block of each window. Most hospitals have one, which holds the whole day."""
        self._rates = problem.rates / problem.top_rate
        self.stranded_rate = STRANDED_RATE / min((row.share for row in rows), default=1)

    def tables(self, schedule: Schedule, only: Collection[int] | None, window: int) -> SearchTables:
        """Make the tables. With `only`, no other doctor-day may move, and none be retimed.

        Nor may one move that is not wholly in the window, clear of whatever is before it.
        """
        problem, rows = self._problem, self._problem.doctor_days
        earliest = window + problem.setup if window > self.windows[0] else window
        inside = [
            earliest <= start and row.blocks.bit_length() + problem.setup <= window + MOST_BLOCKS
            for start, row in zip(self._starts, rows, strict=True)
        ]
        movable = [
            all(inside[m] and (only is None or m in only) for m in problem.with_tied([d]))
            for d in range(len(rows))
        ]
        classes = [problem.class_of[box] for box in range(len(problem.class_of))]
        # By weekday and box: its first occupant, and the blocks that its occupants deny others.
        slots = make_records(
            (problem.hospital.week.length, len(classes)),
            (np.int64, {"box_class": classes, "first": NONE, "taken": 0}),
        )
        # `spare` counts the procedures that no doctor-day has placed.
        required = [problem.procedures(period) for period in range(len(problem.periods))]
        for d in (d for d, is_inside in enumerate(inside) if not is_inside):
            required[rows[d].period] -= schedule.procedures(d)
        periods = make_records(
            len(required),
            (np.int64, {**ranges_of(problem.periods), "spare": required}),
            (np.float64, {"value": 0}),
        )
        doctors = make_records(
            len(self._weights),
            (np.int64, ranges_of(problem.week_of)),
            (np.float64, {"weight": self._weights, "score": 0}),
        )
        order = np.flatnonzero(movable)
        if len(order) > NEARBY:
            order = order[np.argsort(problem.ranked_classes[order, 0], kind="stable")]
        return SearchTables(
            self._days(schedule, movable, inside, window),
            slots,
            periods,
            doctors,
            self._rates,
            problem.ranked_classes,
            np.hstack([padded(problem.classes), [[len(boxes)] for boxes in problem.classes]]),
            order,
            problem.setup,
            problem.is_dated,
            only is None,
            self.stranded_rate,
        )

    def best_seats(self, tables: SearchTables, window: int) -> dict[int, Option]:
        """Read the best box of each doctor-day that could move, and the blocks that it keeps."""
        boxes, kept = tables.days.best_box.tolist(), tables.days.best_kept.tolist()
        return {
            d: in_box(None if boxes[d] == NONE else boxes[d], kept[d] << window)
            for d in tables.movable.tolist()
        }

    def _days(
        self, schedule: Schedule, movable: list[bool], inside: list[bool], window: int
    ) -> Records:
        rows, best_classes = self._problem.doctor_days, self._problem.ranked_classes[:, 0].tolist()
        peers = _rings((row.day, best) for row, best in zip(rows, best_classes, strict=True))
        copied = ("day", "doctor", "period", "dates")
        # Of a doctor-day that is not inside, the kernel sees just the consultations in the window.
        kept = [
            schedule.consultations(d) >> window & (1 << MOST_BLOCKS) - 1 for d in schedule.tasks
        ]
        blocks = [row.blocks >> window if inside[d] else kept[d] for d, row in enumerate(rows)]
        numbers = {
            **{name: [getattr(row, name) for row in rows] for name in copied},
            "start": self._starts,
            "length": [mask.bit_count() for mask in blocks],
            "blocks": blocks,
            "flexible": [row.flexible >> window if movable[d] else 0 for d, row in enumerate(rows)],
            "best_kept": kept,
            "kept": 0,
            "old_kept": 0,
            "classes": (self._rates > FORBIDDEN).sum(axis=1),  # How many it may use.
            "next_tied": _rings(min((d, *row.tied)) for d, row in enumerate(rows)),
            "next_peer": peers,  # Peers have the same best class on the same weekday.
            "peer": peers,  # The one that it frees next.
            "best_box": [NONE if box is None else box for box in map(schedule.box, schedule.tasks)],
            "box": NONE,
            "old_box": NONE,  # Before the move.
            "next": NONE,  # The next occupant of its box.
            "keeps": 0,  # The number of blocks that it keeps.
        }
        values = {
            "share": [row.share for row in rows],
            "top": self._rates.max(axis=1, initial=0),
            "rate": 0,
            "key": 0,  # By which the freed are sorted.
        }
        # `changed` is since the best seating.
        flags = {"movable": movable, "freed": False, "seated": False, "changed": False}
        groups = (np.int64, numbers), (np.float64, values), (np.bool_, flags)
        return make_records(len(rows), *groups)


def _rings(keys: Iterable[object]) -> list[int]:
    """For each position, give the next that has the same key, and the first after the last."""
    groups: dict[object, list[int]] = defaultdict(list)
    for position, key in enumerate(keys):
        groups[key].append(position)
    following = {a: b for g in groups.values() for a, b in zip(g, g[1:] + g[:1], strict=True)}
    return [following[position] for position in range(len(following))]
