"""A plan under change, which knows the price of its moves from the baseline."""

from collections.abc import Iterable

from minga.domain import Baseline, Hospital, Preassignment, Seat
from minga.params import Params
from minga.planning.agenda import Candidate, MipSolver, NetValue, Reseating
from minga.planning.corridors import is_valid_layout
from minga.replanning.repair import BaselineSeats, LocalRepair
from minga.schedule import FORBIDDEN, Owners, Schedule, layout_problem, take_seats

TIE = 1e-3
"""Added to the price of each move, so that of two equal plans the one with fewer moves wins."""
BOXES_A_MIP = 4


class PricedPlan(Reseating):
    """A plan in which a change of a doctor's box, or of a box's first owner, has a price."""

    def __init__(
        self,
        hospital: Hospital,
        layout: Preassignment,
        agenda: Iterable[Seat],
        baseline: Baseline,
        params: Params,
    ) -> None:
        super().__init__(Schedule(layout_problem(hospital, layout, params).box_by_box()))
        take_seats(self.schedule, agenda)
        self.baseline, self.params, self.index = baseline, params, self.problem.box_numbers
        self.doctors = list(map(self.problem.doctor_of, self.schedule.tasks))
        """By task."""
        self.old_seats = BaselineSeats(self.problem, baseline)
        for task, boxes in self.old_seats.old_boxes.items():
            self.moved[task] = self.old_seats.move_size(task)
            self.moved[task, [box for box in boxes if box is not None and box >= 0]] = 0
        self.day_cost, self.box_cost = params.moves.day_cost + TIE, params.moves.box_cost + TIE
        self.mips = MipSolver(self.schedule)
        self.by_mips = LocalRepair(self.mips, self.old_seats, NetValue(self._price))
        """Seats a few tasks again, which can also move procedures and longer chains of doctors."""

    @property
    def layout(self) -> Preassignment:
        """The owners as they now stand."""
        return self.schedule.layout

    def change_owners(self, owners: Owners) -> float:
        """Change some owners if the rules allow, and return the agenda's gain less all prices."""
        if not is_valid_layout(self.valuation, Preassignment({**self.owners, **owners})):
            return FORBIDDEN
        price = self.box_cost * (self.boxes_changed(owners) - self.boxes_changed())
        return super().change_owners(owners) - price

    def boxes_changed(self, change: Owners | None = None) -> int:
        """Count the boxes with another first owner than the baseline's, after a change if given."""
        return len(self.baseline.changed_boxes(Preassignment({**self.owners, **(change or {})})))

    def layout_gain(self, change: Owners) -> float:
        """Give what a change of owners would add to the pre-assignment's value."""
        points, gain = self.valuation.pair_points, 0.0
        changed: dict[str, str] = {}
        for name, (new, *_) in change.items():
            old = self.owners[name][0]
            for box in self.valuation.corridors[self.hospital.boxes[self.index[name]].corridor]:
                if box.name != name:
                    neighbour = changed.get(box.name) or self.owners[box.name][0]
                    gain += 2 * (points(new, neighbour) - points(old, neighbour))
            changed[name] = new
        return gain

    def hours_at_home(self) -> float:
        """Add up the consultation hours in a box of the doctor's own or a liked specialty."""
        boxes, problem, blocks = self.hospital.boxes, self.problem, 0.0
        for task, doctor in enumerate(self.doctors):
            for box in self.schedule[task].resources:
                if self.valuation.match(doctor, boxes[box], problem.ownership) == "specialty":
                    share = problem.doctor_days[task].share
                    blocks += self.schedule.consultations(task).bit_count() * share
        return round(self.hospital.week.hours(blocks), 6)

    def _price(self, candidate: Candidate) -> float:
        """Price a move. Of equal agendas, the one that retimes the fewest is the cheapest."""
        old, task = self.old_seats, candidate.task
        price = self.day_cost * old.move_size(task) if old.is_move(task, candidate.box) else 0
        return price + TIE / 10 if old.disruption(candidate).retimed else price
