"""What the first screen asks a reader to look at, the gravest first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from minga.analysis.insights import Insights
from minga.domain import PlanResult
from minga.report.page.specialties import Profile
from minga.report.summary import summarise
from minga.translation import Translator, phrase

WIDE_GAP = 0.005
"""The thesis's own mark."""


class Item(NamedTuple):
    section: str
    text: str
    grave: bool = False


def list_attention(
    result: PlanResult, profiles: list[Profile], insights: Insights, translate: Translator
) -> Iterator[Item]:
    summary, number = summarise(result), translate.number

    if unseated := sum(day.hours for day in result.verdict.unseated):
        yield Item(
            "unseated",
            translate("Consultations without a box: {hours} h.", hours=number(unseated)),
            grave=True,
        )
    if replan := summary.get("replan"):
        yield Item(
            "changes", translate("Doctors to tell of a change: {n}.", n=replan["doctors_to_tell"])
        )
    if notes := summary["notes"]:
        yield Item("warnings", translate("Notes on how the plan was made: {n}.", n=len(notes)))
    if warnings := summary["warnings"]:
        yield Item(
            "warnings", translate("Warnings about the inputs: {n}.", n=number(len(warnings)))
        )
    if homeless := [p.name for p in profiles if p.consultation_hours and not p.boxes]:
        yield Item("map", translate("Specialties that own no box: {names}.", names=_few(homeless)))
    if away := sorted((p for p in profiles if p.away_hours), key=lambda p: -p.away_hours):
        yield Item(
            "reasons",
            translate(
                "In boxes of unrelated specialties: {hours} h a week, led by {names}.",
                hours=number(sum(p.away_hours for p in away)),
                names=", ".join(f"{p.name} ({number(p.away_hours)} h)" for p in away[:3]),
            ),
        )
    used = {seat.box for seat in result.draft.agenda}
    if idle := [box.name for box in result.hospital.boxes if box.name not in used]:
        yield Item("map", translate("Boxes that stay empty all week: {names}.", names=_few(idle)))
    if summary["gap"]["total"] > WIDE_GAP and not replan:
        yield Item(
            "proof", translate("The gap is over 0.5%. A higher solver.effort may narrow it.")
        )
    if insights.nudges:
        english = phrase("Small changes of hours that would give a doctor a better box: {n}.")
        yield Item("nudges", translate(english, n=len(insights.nudges)))


def _few(names: Sequence[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + (f" (+{len(names) - most})" if names[most:] else "")
