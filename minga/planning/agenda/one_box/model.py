"""The stage-two MIP that keeps the most doctors in one box all week, at no cost in value."""

from collections import defaultdict
from collections.abc import Sequence

from minga.params import SolverName
from minga.planning.agenda.mip.model import AgendaModel, Terms
from minga.planning.agenda.mip.options import Option
from minga.planning.agenda.one_box.weeks import changing_weight
from minga.schedule import Schedule


class OneBoxModel(AgendaModel):
    """Chooses among options in single boxes, so that the doctors in one box weigh most."""

    accepts_ties = False

    def __init__(
        self,
        schedule: Schedule,
        options: Sequence[Option],
        solver: SolverName,
        weights: Sequence[float],
    ) -> None:
        super().__init__(schedule, options, solver)
        self._weights, rows = weights, schedule.problem.doctor_days
        self._doctors = list(dict.fromkeys(rows[d].doctor for d in self._of_doctor_day))
        self._constraints = []
        kept = [term for doctor in self._doctors for term in self.one_box_all_week(doctor)]
        self.no_less_value()
        self.model.add_constraints_(self._constraints)
        self.model.maximize(self._sum(kept))

    def one_box_all_week(self, doctor: int) -> Terms:
        """Return terms that add up to a doctor's weight only if all their days have one box."""
        week, schedule = self._problem.week_of[doctor], self._schedule
        if len(week) < 2:
            return []
        days: list[dict[tuple[int, ...], Terms]] = []
        for d in week:
            if d in self._of_doctor_day:
                days.append(defaultdict(list))
                for index in self._of_doctor_day[d]:
                    days[-1][self.options[index].boxes].append((self.selected[index], -1))
        staying = {(schedule.box[d],) for d in week if d not in self._of_doctor_day} - {(None,)}
        offered = sorted({boxes for day in days for boxes in day if boxes})
        terms: Terms = []
        for boxes in offered:
            if staying <= {boxes} and all(day[boxes] or day[()] for day in days):
                in_box = self.model.binary_var()
                terms.append((in_box, self._weights[doctor]))
                self._constraints += [
                    self._sum([(in_box, 1), *day[boxes], *day[()]]) <= 0 for day in days
                ]
        if len(terms) > 1 and all(day[()] for day in days):
            self._constraints.append(self._sum([(in_box, 1) for in_box, _ in terms]) <= 1)
        return terms

    def no_less_value(self) -> None:
        """Keep the value that these doctor-days have now."""
        present = sum(map(self._schedule.seat_value, self._of_doctor_day))
        self._constraints.append(
            self._sum(self._objective) >= present - 1e-6 * self._problem.top_rate
        )

    def objective_values(self) -> tuple[float, ...]:
        """Score the present seating: by the stranded, by value, and then by who keeps one box."""
        changing = changing_weight(self._schedule, self._weights, self._doctors)
        return *super().objective_values(), -changing
