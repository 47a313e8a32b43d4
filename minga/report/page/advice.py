"""The plan's insights in words: why doctors sit away, where to hire, and which hours to shift."""

from collections import defaultdict
from dataclasses import dataclass

from minga.analysis.insights import MATCHES, AwayDay, HoursSuggestion, Insights, Obstacle, Opening
from minga.domain import PlanResult
from minga.translation import Translator, phrase

_RULES = {
    "equipment": phrase("The specialty needs equipment that these lack: {boxes}."),
    "only_for": phrase("Kept for other specialties: {boxes}."),
    "exclusive": phrase("Their owner takes no visitors: {boxes}."),
    "apart": phrase("In the corridor of a specialty that must stay apart: {boxes}."),
    "stays_in_corridor": phrase("Outside the corridors that the specialty must stay in: {boxes}."),
    "pin": phrase("The doctor is pinned here, which rules out {boxes}."),
}


@dataclass(frozen=True)
class Explained:
    detour: AwayDay
    specialty: str
    times: str
    reasons: list[tuple[str, str | None]]
    """Sentences, each with the rule that it rests on, if any."""
    held: list[Obstacle]


@dataclass(frozen=True)
class Suggestion:
    nudge: HoursSuggestion
    change: str
    effect: str


def explain_detours(
    result: PlanResult, insights: Insights, translate: Translator
) -> list[Explained]:
    """By specialty, since each head looks for their own."""
    specialty_of = {doctor.name: doctor.specialty for doctor in result.hospital.doctors}
    explained = (
        Explained(
            detour,
            specialty_of[detour.doctor],
            result.hospital.week.times(detour.blocks),
            _reasons(detour, translate),
            [obstacle for obstacle in detour.obstacles if obstacle.holders],
        )
        for detour in insights.detours
    )
    return sorted(explained, key=lambda entry: entry.specialty)


def _reasons(detour: AwayDay, translate: Translator) -> list[tuple[str, str | None]]:
    unheld: dict[str | None, list[str]] = defaultdict(list)
    for obstacle in detour.obstacles:
        if not obstacle.holders:
            unheld[obstacle.rule].append(obstacle.box)
    reasons: list[tuple[str, str | None]] = []
    if not any(obstacle.own for obstacle in detour.obstacles):
        reasons.append((translate("The specialty owns no box."), None))
    for rule, boxes in unheld.items():
        english = (
            _RULES[rule] if rule else phrase("Free, and the doctor could move there: {boxes}.")
        )
        reasons.append((translate(english, boxes=", ".join(boxes)), rule))
    return reasons


def openings_by_day(insights: Insights) -> dict[tuple[str, int], list[Opening]]:
    """The best match first."""
    found = defaultdict(list)
    for opening in sorted(insights.openings, key=lambda opening: MATCHES.index(opening.match)):
        found[opening.specialty, opening.day].append(opening)
    return found


def word_nudges(result: PlanResult, insights: Insights, translate: Translator) -> list[Suggestion]:
    times = result.hospital.week.times
    return [
        Suggestion(
            nudge,
            translate("{new} instead of {old}", new=times(nudge.after), old=times(nudge.before)),
            " ".join(
                translate(
                    "{doctor} moves from box {old} to box {new}.",
                    doctor=move.doctor,
                    old=move.before,
                    new=move.after,
                )
                for move in nudge.moves
            ),
        )
        for nudge in insights.nudges
    ]
