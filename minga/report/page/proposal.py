"""The case for a director: today beside the proposal, and what more or fewer moves would give."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from minga.domain import Alternative, Verdict
from minga.questions.proposal import BaselineComparison, Standing
from minga.translation import Translator, phrase

MOST_BARS = 8
"""Of the plans on the way to this one and beyond it, the chart shows evenly spaced ones."""

_LABELS = {
    "fewest": phrase("No box changes owner unless it must"),
    "step": phrase("Part of the way"),
    "plan": phrase("This plan"),
    "further": phrase("More boxes change owner"),
    "free": phrase("Every move that gains anything"),
}


class Measure(NamedTuple):
    """One row of the comparison, in words."""

    name: str
    today: str
    proposed: str


@dataclass(frozen=True)
class Bar:
    """One plan of the chart, with what it gains over the plan that moves least."""

    label: str
    alternative: Alternative
    hours: float
    """The gain in hours at home a week."""
    value: float
    """The gain in the agenda's value. The layout's is left out, as it favours large specialties."""
    hours_length: float
    """The length of its bar, from 0 to 1. So is `value_length`."""
    value_length: float


def compare(proposal: BaselineComparison, translate: Translator) -> Iterator[Measure]:
    """Yield today's figures beside the proposal's."""
    number = translate.number

    def both(name: str, figure: Callable[[Verdict], str]) -> Measure:
        return Measure(translate(name), figure(proposal.today), figure(proposal.proposed))

    def hours(verdict: Verdict) -> float:
        return sum(verdict.match_hours.values())

    def at_home(verdict: Verdict) -> str:
        home = verdict.match_hours["specialty"]
        return f"{number(home)} ({translate.share(home, hours(verdict))})"

    def in_one_box(verdict: Verdict) -> str:
        doctors, everyone = number(verdict.one_box_all_week), number(verdict.consulting_doctors)
        return translate("{some} of {all}", some=doctors, all=everyone)

    broken = len(proposal.broken_today), len(proposal.proposed.violations)
    yield Measure(translate("Breaches of a rule"), *map(number, broken))
    yield both(phrase("Consultation hours a week in a box"), lambda v: number(hours(v)))
    if proposal.today.unseated or proposal.proposed.unseated:
        unseated = phrase("Consultation hours a week with no box")
        yield both(unseated, lambda v: number(sum(day.hours for day in v.unseated)))
    yield both(phrase("Hours at home: in a box of their own or a liked specialty"), at_home)
    yield both(phrase("Hours on another floor"), lambda v: number(v.match_hours["outlier"]))
    yield both(phrase("Doctors in one box all week"), in_one_box)
    yield both(phrase("The plan's value"), lambda v: number(v.value.total))


def changed_specialties(proposal: BaselineComparison) -> dict[str, tuple[Standing, Standing]]:
    """Keep the specialties whose boxes or hours differ from today's."""
    return {name: pair for name, pair in proposal.specialties.items() if pair[0] != pair[1]}


def list_bars(proposal: BaselineComparison, translate: Translator) -> list[Bar]:
    """List the chart's plans, from the fewest moves to the most. Empty if all are alike."""
    plans = _spaced(_distinct(proposal.alternatives))
    if len(plans) < 2:
        return []
    gains = [(p.hours_at_home - plans[0].hours_at_home, p.agenda - plans[0].agenda) for p in plans]
    most_hours, most_value = (max(*column, 0) or 1 for column in zip(*gains, strict=True))
    return [
        Bar(
            translate(_LABELS[plan.kind]),
            plan,
            round(hours, 2),
            round(value),
            round(max(hours, 0) / most_hours, 4),
            round(max(value, 0) / most_value, 4),
        )
        for plan, (hours, value) in zip(plans, gains, strict=True)
    ]


def _distinct(plans: tuple[Alternative, ...]) -> list[Alternative]:
    """Drop each plan that has the figures of another, keeping the proposal itself."""
    kept: dict[tuple[float, ...], Alternative] = {}
    for plan in plans:
        figures = plan.boxes, plan.doctor_days, plan.total
        if figures not in kept or plan.kind == "plan":
            kept[figures] = plan
    return list(kept.values())


def _spaced(plans: list[Alternative]) -> list[Alternative]:
    """Keep the first, the last, the proposal, and some between them."""
    last = len(plans) - 1
    shown = {round(turn * last / (MOST_BARS - 2)) for turn in range(MOST_BARS - 1)}
    return [plan for place, plan in enumerate(plans) if place in shown or plan.kind == "plan"]
