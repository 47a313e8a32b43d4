"""Repairs an agenda step by step, trying the least disruptive changes first."""

import logging
from collections.abc import Sequence

from minga.domain import Baseline, Draft, Hospital, Layouts, SearchStep, Seat
from minga.errors import NoRepairError
from minga.params import Params
from minga.planning.agenda import (
    AgendaSolver,
    ExactSeating,
    LeastDisruption,
    MipSolver,
    as_it_is,
    keep_one_box,
    step_taken,
)
from minga.replanning.repair.baseline_seats import BaselineSeats
from minga.replanning.repair.local_repair import LocalRepair
from minga.schedule import FORBIDDEN, describe_stranded, layout_problem, list_seats, take_seats
from minga.solvers import BUDGETS, choose_engine, out_of_time
from minga.translation import message

log = logging.getLogger(__name__)

BOXES_A_MIP = 5
MANY_STRANDED = 100
"""With more doctor-days to seat, they first take the best free boxes, since MIPs would be slow."""


def repair_agenda(
    hospital: Hospital,
    layouts: Layouts,
    baseline: Baseline,
    params: Params,
    known: Sequence[Seat] = (),
) -> Draft:
    """Seat everyone in the inherited layout, moving as few as it can. Raises NoRepairError.

    `known` is an agenda for this layout, to fall back on where small changes do not seat everyone.
    """
    layout = layouts.candidates[0]
    repair = _Repair(BaselineSeats(layout_problem(hospital, layout, params), baseline), params)
    repair.run(known)
    engine, seats = choose_engine(params.solver.name), list_seats(repair.mips.schedule)
    mips, steps = len(repair.mips.engines), tuple(repair.steps)
    return Draft(layout, seats, engine, mips, notes=layouts.notes, steps=steps)


class _Repair:
    """The steps of one repair, which share a schedule."""

    def __init__(self, baseline: BaselineSeats, params: Params) -> None:
        self._baseline, self._problem, self._params = baseline, baseline.problem, params
        self._budget = BUDGETS[params.solver.effort]
        self._schedule = baseline.start()
        self.mips = MipSolver(self._schedule)
        self.local_repair = LocalRepair(self.mips, baseline, LeastDisruption(baseline.harms))
        self.steps = [step_taken("baseline", self._schedule)]

    def run(self, known: Sequence[Seat]) -> None:
        """Seat the stranded, undo avoidable disruption, and then raise the value."""
        problem, schedule = self._problem, self._schedule
        box_counts = (problem.rates > FORBIDDEN) @ [len(boxes) for boxes in problem.classes]
        stranded = sorted(
            schedule.stranded(), key=lambda d: (box_counts[d], -problem.doctor_days[d].length)
        )
        log.info(message("{n} doctor-days need a box", n=len(stranded)))
        for doctor_day in stranded:
            if len(stranded) > MANY_STRANDED:
                self.local_repair.take_free_box(doctor_day)
            if schedule[doctor_day].is_stranded:
                self.local_repair.reseat([doctor_day])
        for doctor_day in stranded:
            if out_of_time(essential=True):
                break
            self._make_room(doctor_day)
        if schedule.stranded():
            self._seat_by_larger_changes(known)
        self._restore_old_boxes()
        self._raise_value()
        self.local_repair.solve_whole()
        self._baseline.restore_ties(schedule)
        self.steps.append(step_taken("repair", schedule, self.mips.engines))
        self.steps.append(one_box_for_those_who_move(self.mips, self._baseline))

    def _make_room(self, doctor_day: int) -> None:
        """Seat a doctor-day by opening its possible boxes a few at a time, the emptiest first.

        A box is emptier if it has less in this doctor-day's way. Each MIP may also undo what the
        earlier ones disrupted for its sake.
        """
        problem, schedule, baseline = self._problem, self._schedule, self._baseline
        if (
            not schedule[doctor_day].is_stranded
            and not baseline.avoidable_disruption(schedule, doctor_day).retimed
        ):
            return
        details = problem.doctor_days[doctor_day]
        earlier = set(self._disrupted()) - set(problem.week_of[details.doctor])

        def obstacles(box: int) -> tuple[int, float]:
            blocked = details.blocks & ~schedule.room_for(doctor_day, box)
            return blocked.bit_count(), -problem.rate(doctor_day, box)

        boxes = range(len(problem.hospital.boxes))
        ranked = sorted(
            (box for box in boxes if problem.rate(doctor_day, box) > FORBIDDEN), key=obstacles
        )
        for turn, first in enumerate(range(0, len(ranked), BOXES_A_MIP)):
            disrupted = [other for other in self._disrupted() if other not in earlier]
            moved = any(baseline.avoidable_disruption(schedule, other).moved for other in disrupted)
            most = self._budget.seating_patience
            patience = most if moved else most // 8 if disrupted else 0
            if not schedule[doctor_day].is_stranded and turn >= patience:
                return
            today = [d for d in disrupted if problem.doctor_days[d].day == details.day][:4]
            opened = [*ranked[first : first + BOXES_A_MIP], schedule.box(doctor_day)]
            self.local_repair.reseat(
                [doctor_day, *today], opened + [baseline.old_box(other) for other in today]
            )

    def _disrupted(self) -> list[int]:
        """List the protected doctor-days whose disruption might be avoided."""
        baseline = self._baseline
        return [
            d
            for d in sorted(baseline.protected)
            if any(baseline.avoidable_disruption(self._schedule, d))
        ]

    def _seat_by_larger_changes(self, known: Sequence[Seat]) -> None:
        """Solve the stranded days exactly, for the fewest moves, or else take any agenda."""
        log.info(message("Small changes do not seat everyone; trying larger ones"))
        schedule, baseline = self._schedule, self._baseline
        old_boxes = {d: boxes for d, boxes in baseline.old_boxes.items() if d in baseline.protected}
        exact = ExactSeating(self.mips, old_boxes)
        if exact.seat_everyone():
            return
        impossible = exact.impossible
        if not impossible:
            solver = AgendaSolver(self._problem, known or list_seats(schedule))
            if solver.seat_everyone():
                take_seats(schedule, list_seats(solver.schedule))
                return
            impossible = solver.impossible
        if not self._params.agenda.partial:
            raise NoRepairError(describe_stranded(schedule), impossible)
        exact.seat_most()

    def _restore_old_boxes(self) -> None:
        """Give each disrupted doctor-day its old box, if the others can make way at less cost."""
        count = len(self._problem.doctor_days) + 1
        while len(disrupted := self._disrupted()) < count:
            count = len(disrupted)
            for doctor_day in disrupted:
                if any(self._baseline.avoidable_disruption(self._schedule, doctor_day)):
                    self.local_repair.reseat(
                        [doctor_day],
                        (self._baseline.old_box(doctor_day), self._schedule.box(doctor_day)),
                    )

    def _movable(self) -> list[int]:
        """List the doctor-days that can change box without disrupting anyone further."""
        baseline, doctor_days = self._baseline, range(len(self._problem.doctor_days))
        moved = (baseline.disruption(as_it_is(self._schedule, d)).moved for d in doctor_days)
        return [
            d
            for d, away in zip(doctor_days, moved, strict=True)
            if away or d not in baseline.protected
        ]

    def _raise_value(self) -> None:
        problem, schedule = self._problem, self._schedule
        movable = self._movable()
        for day in range(problem.hospital.week.length):
            today = [d for d in movable if problem.doctor_days[d].day == day]
            today.sort(key=lambda doctor_day: int(problem.rates[doctor_day].argmax()))
            for first in range(0, len(today), BOXES_A_MIP):
                group = today[first : first + BOXES_A_MIP]
                self.local_repair.reseat(group, [schedule.box(doctor_day) for doctor_day in group])


def one_box_for_those_who_move(mips: MipSolver, baseline: BaselineSeats) -> SearchStep:
    """Keep doctors in one box all week, moving only days that have a new box anyway."""
    schedule, earlier = mips.schedule, len(mips.engines)
    if away := {d for d in schedule.tasks if schedule.box(d) not in baseline.old_boxes.get(d, ())}:
        keep_one_box(mips, 0, only=away)
        if share := schedule.problem.params.agenda.one_box_share:
            keep_one_box(mips, share, only=away)
    return step_taken("one_box_among_moved", schedule, mips.engines[earlier:])
