"""The stage-two MIP with aims that come before value."""

from collections.abc import Sequence

from minga.agenda.model import AgendaModel
from minga.agenda.options import Option
from minga.agenda.state import Seating
from minga.params import SolverName
from minga.repair.habits import Habits
from minga.solvers.engine import Limits, Outcome
from minga.solvers.from_docplex import solve


class RepairModel(AgendaModel):
    """Seats everyone; then moves the fewest; then retimes the fewest; and only then seeks value."""

    takes_ties = False

    def __init__(
        self, seating: Seating, options: Sequence[Option], solver: SolverName, habits: Habits
    ) -> None:
        super().__init__(seating, options, solver)
        self._habits = habits

    @property
    def size(self) -> int:
        return super().size + 1

    def merit(self) -> tuple[float, ...]:
        seating = self._seating
        upsets = [self._habits.upset(duty, seating.sitting(duty)) for duty in self._of_duty]
        stranded = sum(
            seating.box[d] is None and seating.consultations[d] > 0 for d in self._of_duty
        )
        moved, retimed = map(sum, zip(*upsets, strict=True))
        return -stranded, -moved, -retimed, super().merit()[1]

    def _run(self, limits: Limits) -> tuple[Outcome, list[float]]:
        """Two solves: one objective for all four aims would outgrow the solvers' precision."""
        upset = self._sum(
            [(t, self._upset(o)) for t, o in zip(self.takes, self.options, strict=True)]
        )
        self.model.maximize(-upset)
        outcome, values = solve(self.model, self._solver, limits, self._start())
        if outcome.value is None:
            return outcome, values
        if upset.number_of_terms():
            self.model.add_constraint(upset <= 0.5 - outcome.value)
        self.model.maximize(self._sum(self._objective))
        start = {v: round(values[v.index]) for v in self.model.iter_binary_vars()}
        better, more = solve(self.model, self._solver, limits, start)
        return (better, more) if more else (outcome, values)

    def _upset(self, option: Option) -> int:
        scale = len(self._of_duty) + 1
        if option.consultations and not option.boxes:
            return scale * scale
        moved, retimed = self._habits.upset_by(option)
        return moved * scale + retimed
