"""What the first screen asks a reader to look at, the gravest first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from minga.questions.insights import Insights
from minga.report.data import ReportData
from minga.report.page.specialties import SpecialtyFigures
from minga.translation import phrase

WIDE_GAP = 0.005
"""The largest gap that the thesis accepts."""


class AttentionItem(NamedTuple):
    """A line that needs attention, with the id of the section that it links to."""

    section: str
    text: str
    grave: bool = False


def list_attention(
    data: ReportData, specialties: list[SpecialtyFigures], insights: Insights
) -> Iterator[AttentionItem]:
    """Yield what needs attention in a plan, the gravest first."""
    result, summary, translate = data.result, data.summary, data.translate
    number = translate.number

    if unseated := data.unseated_hours:
        yield AttentionItem(
            "unseated",
            translate("Consultations without a box: {hours} h.", hours=number(unseated)),
            grave=True,
        )
    if dates := sorted({when for entry in data.stranded for when in data.diary.dates_of(entry)}):
        english = phrase("Dates on which closures leave someone without a box: {dates}.")
        yield AttentionItem("stranded", translate(english, dates=_few([*map(str, dates)])), True)
    if replan := summary.get("replan"):
        yield AttentionItem(
            "changes", translate("Doctors to tell of a change: {n}.", n=replan["doctors_to_tell"])
        )
    elif (moves := summary.get("moves")) and (moves["boxes"] or moves["doctors"]):
        english = phrase("Boxes that change owner: {boxes}. Doctors who move: {doctors}.")
        text = translate(english, boxes=moves["boxes"], doctors=moves["doctors"])
        yield AttentionItem("changes", text)
    if notes := summary["notes"]:
        yield AttentionItem(
            "warnings", translate("Notes on how the plan was made: {n}.", n=len(notes))
        )
    if warnings := summary["warnings"]:
        yield AttentionItem(
            "warnings", translate("Warnings about the inputs: {n}.", n=number(len(warnings)))
        )
    if without_box := [s.name for s in specialties if s.consultation_hours and not s.boxes]:
        yield AttentionItem(
            "map", translate("Specialties that own no box: {names}.", names=_few(without_box))
        )
    if away := sorted((s for s in specialties if s.away_hours), key=lambda s: -s.away_hours):
        yield AttentionItem(
            "reasons",
            translate(
                "In boxes of unrelated specialties: {hours} h a week, led by {names}.",
                hours=number(sum(s.away_hours for s in away)),
                names=", ".join(f"{s.name} ({number(s.away_hours)} h)" for s in away[:3]),
            ),
        )
    used = {seat.box for seat in result.draft.agenda}
    if idle := [box.name for box in result.hospital.boxes if box.name not in used]:
        yield AttentionItem(
            "map", translate("Boxes that stay empty all week: {names}.", names=_few(idle))
        )
    if summary["stopped_early"]:
        english = phrase("The search ran out of time, so a longer run may find a better plan.")
        yield AttentionItem("proof", translate(english))
    elif summary["gap"]["total"] > WIDE_GAP and result.baseline is None:
        yield AttentionItem(
            "proof", translate("The gap is over 0.5%. A higher solver.effort may narrow it.")
        )
    if insights.suggestions:
        english = phrase("Small changes of hours that would give a doctor a better box: {n}.")
        yield AttentionItem("nudges", translate(english, n=len(insights.suggestions)))


def _few(names: Sequence[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + (f" (+{len(names) - most})" if names[most:] else "")
