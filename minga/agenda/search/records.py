"""Lays a problem and its seating out as the records that ruin_recreate.py works on."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from minga.agenda.problem import FORBIDDEN, AgendaProblem, padded
from minga.agenda.record_arrays import make_records, ranges_of
from minga.agenda.search.ruin_recreate import NONE, Records, Tables
from minga.agenda.seating import IndexedSeat, Seating

MOST_BLOCKS = 62
"""A day that spans more, with the setup, overflows the integers of machine code."""
STRANDED_RATE = -200.0
"""What a block without a box is worth, in top rates, for the rarest doctor-day."""


class SearchRecords:
    """Converts between seatings of one problem and the kernel's tables."""

    def __init__(self, problem: AgendaProblem, weights: Sequence[float]) -> None:
        """`weights` say how much it counts that each doctor keeps one box."""
        self._problem, self._weights, rows = problem, weights, problem.doctor_days
        self._starts = [(row.blocks & -row.blocks).bit_length() - 1 for row in rows]
        self._opening = min(self._starts, default=0)
        self.fit_machine_integers = problem.width - self._opening <= MOST_BLOCKS
        self._mask = np.int64 if self.fit_machine_integers else object
        self._rates = problem.rates / problem.top_rate
        self.stranded_rate = STRANDED_RATE / min((row.share for row in rows), default=1)

    def tables(self, seating: Seating, only: Collection[int] | None) -> Tables:
        """Make the tables. With `only`, no other doctor-day may move, and none be retimed."""
        problem = self._problem
        movable = [
            only is None or all(member in only for member in problem.with_tied([d]))
            for d in range(len(problem.doctor_days))
        ]
        classes = [problem.class_of[box] for box in range(len(problem.class_of))]
        # By weekday and box: its first occupant, and the blocks that its occupants deny others.
        slots = make_records(
            (problem.hospital.week.length, len(classes)),
            (np.int64, {"box_class": classes, "first": NONE}),
            (self._mask, {"taken": 0}),
        )
        # `spare` counts the procedures that no doctor-day has placed.
        required = [problem.procedures(period) for period in range(len(problem.periods))]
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
        return Tables(
            self._days(seating, movable),
            slots,
            periods,
            doctors,
            self._rates,
            problem.ranked_classes,
            np.hstack([padded(problem.classes), [[len(boxes)] for boxes in problem.classes]]),
            np.flatnonzero(movable),
            problem.setup,
            problem.is_dated,
            only is None,
            self.stranded_rate,
        )

    def best_seats(self, tables: Tables) -> list[IndexedSeat]:
        """Read each doctor-day's best box, and the blocks that it keeps there."""
        seats = zip(tables.days.best_box.tolist(), tables.days.best_kept.tolist(), strict=True)
        return [(None if box == NONE else box, kept << self._opening) for box, kept in seats]

    def _days(self, seating: Seating, movable: list[bool]) -> Records:
        rows, best_classes = self._problem.doctor_days, self._problem.ranked_classes[:, 0].tolist()
        peers = _rings((row.day, best) for row, best in zip(rows, best_classes, strict=True))
        copied = ("day", "doctor", "period", "dates", "length")
        numbers = {
            **{name: [getattr(row, name) for row in rows] for name in copied},
            "start": self._starts,
            "classes": (self._rates > FORBIDDEN).sum(axis=1),  # How many it may use.
            "next_tied": _rings(min((d, *row.tied)) for d, row in enumerate(rows)),
            "next_peer": peers,  # Peers have the same best class on the same weekday.
            "peer": peers,  # The one that it frees next.
            "best_box": [NONE if box is None else box for box in seating.box],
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
        masks = {
            "blocks": [row.blocks >> self._opening for row in rows],
            "flexible": [row.flexible >> self._opening for row in rows],
            "best_kept": [blocks >> self._opening for blocks in seating.consultations],
            "kept": 0,
            "old_kept": 0,
        }
        # `changed` is since the best seating.
        flags = {"movable": movable, "freed": False, "seated": False, "changed": False}
        groups = (np.int64, numbers), (np.float64, values), (self._mask, masks), (np.bool_, flags)
        return make_records(len(rows), *groups)


def _rings(keys: Iterable[object]) -> list[int]:
    """For each position, give the next that has the same key, and the first after the last."""
    groups: dict[object, list[int]] = defaultdict(list)
    for position, key in enumerate(keys):
        groups[key].append(position)
    following = {a: b for g in groups.values() for a, b in zip(g, g[1:] + g[:1], strict=True)}
    return [following[position] for position in range(len(following))]
