"""The plan's insights in words: why doctors sit away, where to hire, and which hours to shift."""

from collections import defaultdict
from dataclasses import dataclass

from minga.domain import MATCHES, PlanResult
from minga.questions.insights import AwayDay, HoursSuggestion, Insights, Obstacle, Opening
from minga.rules import RULES
from minga.translation import Translator, phrase

_RULE_MESSAGES = {rule.name: rule.message for rule in RULES}


@dataclass(frozen=True)
class ExplainedDay:
    """A day away from the specialty's boxes, with its reasons in words."""

    away_day: AwayDay
    specialty: str
    times: str
    reasons: list[tuple[str, str | None]]
    """Sentences, each with the rule that it rests on, if any."""
    held: list[Obstacle]


@dataclass(frozen=True)
class WordedSuggestion:
    """A suggested change of hours, and its effect, in words."""

    suggestion: HoursSuggestion
    change: str
    effect: str


def explain_away_days(
    result: PlanResult, insights: Insights, translate: Translator
) -> list[ExplainedDay]:
    """Explain each day away, in order of specialty, since each head looks for their own."""
    specialty_of = {doctor.name: doctor.specialty for doctor in result.hospital.doctors}
    explained = (
        ExplainedDay(
            away_day,
            specialty_of[away_day.doctor],
            result.hospital.week.times(away_day.blocks)
            + translate.render(away_day.recurrence.in_brackets()),
            _reasons(away_day, translate),
            [obstacle for obstacle in away_day.obstacles if obstacle.holders],
        )
        for away_day in insights.away_days
    )
    return sorted(explained, key=lambda entry: entry.specialty)


def _reasons(away_day: AwayDay, translate: Translator) -> list[tuple[str, str | None]]:
    unheld: dict[str | None, list[str]] = defaultdict(list)
    for obstacle in away_day.obstacles:
        if not obstacle.holders:
            unheld[obstacle.rule].append(obstacle.box)
    reasons: list[tuple[str, str | None]] = []
    if not any(obstacle.is_own for obstacle in away_day.obstacles):
        reasons.append((translate("The specialty owns no box."), None))
    for rule, boxes in unheld.items():
        english = (
            _RULE_MESSAGES[rule]
            if rule
            else phrase("Free, and the doctor could move there: {boxes}.")
        )
        reasons.append((translate(english, boxes=", ".join(boxes)), rule))
    return reasons


def openings_by_day(insights: Insights) -> dict[tuple[str, int], list[Opening]]:
    """Group the openings by specialty and day, the best match first."""
    found = defaultdict(list)
    for opening in sorted(insights.openings, key=lambda opening: MATCHES.index(opening.match)):
        found[opening.specialty, opening.day].append(opening)
    return found


def word_suggestions(
    result: PlanResult, insights: Insights, translate: Translator
) -> list[WordedSuggestion]:
    """Put each suggested change of hours into words."""
    times = result.hospital.week.times
    return [
        WordedSuggestion(
            suggestion,
            translate(
                "{new} instead of {old}", new=times(suggestion.after), old=times(suggestion.before)
            )
            + translate.render(suggestion.recurrence.in_brackets()),
            " ".join(
                translate(
                    "{doctor} moves from box {old} to box {new}.",
                    doctor=move.doctor,
                    old=move.before,
                    new=move.after,
                )
                for move in suggestion.moves
            ),
        )
        for suggestion in insights.suggestions
    ]
