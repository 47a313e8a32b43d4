"""The stage-two MIP for a repair, in which disrupting few doctors comes before value."""

from collections.abc import Sequence

from minga.params import SolverName
from minga.planning.agenda import AgendaModel, Option
from minga.replanning.repair.baseline_seats import BaselineSeats
from minga.schedule import Schedule
from minga.solvers import SolveResult, SolverLimits, solve_docplex


class RepairModel(AgendaModel):
    """Seats everyone; then moves the fewest; then retimes the fewest; and only then seeks value."""

    accepts_ties = False

    def __init__(
        self,
        schedule: Schedule,
        options: Sequence[Option],
        solver: SolverName,
        baseline_seats: BaselineSeats,
    ) -> None:
        super().__init__(schedule, options, solver)
        self._baseline = baseline_seats

    @property
    def size(self) -> int:
        """The model's size, with the constraint that the second solve adds."""
        return super().size + 1

    def objective_values(self) -> tuple[float, ...]:
        """Score the present seating: by doctor-days stranded, moved and retimed, then by value."""
        schedule = self._schedule
        disruptions = [self._baseline.disruption(d, schedule.seat(d)) for d in self._of_doctor_day]
        stranded = sum(
            schedule.box[d] is None and schedule.consultations[d] > 0 for d in self._of_doctor_day
        )
        moved, retimed = map(sum, zip(*disruptions, strict=True))
        return -stranded, -moved, -retimed, super().objective_values()[1]

    def _run(self, limits: SolverLimits) -> tuple[SolveResult, list[float]]:
        """Minimise the disruption, then maximise the value at that disruption.

        One objective for all four aims would outgrow the solvers' precision.
        """
        disruption = self._sum(
            [
                (t, self._disruption_cost(o))
                for t, o in zip(self.selected, self.options, strict=True)
            ]
        )
        self.model.maximize(-disruption)
        result, values = solve_docplex(self.model, self._solver, limits, self._start())
        if result.value is None:
            return result, values
        if disruption.number_of_terms():
            self.model.add_constraint(disruption <= 0.5 - result.value)
        self.model.maximize(self._sum(self._objective))
        start = {v: round(values[v.index]) for v in self.model.iter_binary_vars()}
        better, more = solve_docplex(self.model, self._solver, limits, start)
        return (better, more) if more else (result, values)

    def _disruption_cost(self, option: Option) -> int:
        """Weigh an option: one stranding outweighs all moves, and one move all retimings."""
        scale = len(self._of_doctor_day) + 1
        if option.consultations and not option.boxes:
            return scale * scale
        moved, retimed = self._baseline.disruption_by(option)
        return moved * scale + retimed
