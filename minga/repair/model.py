"""The stage-two MIP with aims that come before value."""

from collections.abc import Sequence

from minga.agenda import AgendaModel, Option, Seating
from minga.params import SolverName
from minga.repair.baseline_seats import BaselineSeats
from minga.solvers import SolveResult, SolverLimits, solve_docplex


class RepairModel(AgendaModel):
    """Seats everyone; then moves the fewest; then retimes the fewest; and only then seeks value."""

    takes_ties = False

    def __init__(
        self,
        seating: Seating,
        options: Sequence[Option],
        solver: SolverName,
        baseline_seats: BaselineSeats,
    ) -> None:
        super().__init__(seating, options, solver)
        self._baseline_seats = baseline_seats

    @property
    def size(self) -> int:
        return super().size + 1

    def merit(self) -> tuple[float, ...]:
        seating = self._seating
        upsets = [
            self._baseline_seats.upset(doctor_day, seating.sitting(doctor_day))
            for doctor_day in self._of_doctor_day
        ]
        stranded = sum(
            seating.box[d] is None and seating.consultations[d] > 0 for d in self._of_doctor_day
        )
        moved, retimed = map(sum, zip(*upsets, strict=True))
        return -stranded, -moved, -retimed, super().merit()[1]

    def _run(self, limits: SolverLimits) -> tuple[SolveResult, list[float]]:
        """Two solves: one objective for all four aims would outgrow the solvers' precision."""
        upset = self._sum(
            [(t, self._upset(o)) for t, o in zip(self.takes, self.options, strict=True)]
        )
        self.model.maximize(-upset)
        outcome, values = solve_docplex(self.model, self._solver, limits, self._start())
        if outcome.value is None:
            return outcome, values
        if upset.number_of_terms():
            self.model.add_constraint(upset <= 0.5 - outcome.value)
        self.model.maximize(self._sum(self._objective))
        start = {v: round(values[v.index]) for v in self.model.iter_binary_vars()}
        better, more = solve_docplex(self.model, self._solver, limits, start)
        return (better, more) if more else (outcome, values)

    def _upset(self, option: Option) -> int:
        scale = len(self._of_doctor_day) + 1
        if option.consultations and not option.boxes:
            return scale * scale
        moved, retimed = self._baseline_seats.upset_by(option)
        return moved * scale + retimed
