"""A `Capacity` in a few lines, for the terminal. It names no doctor."""

from collections.abc import Iterator
from pathlib import PurePosixPath

from minga.domain import CapacityResult, SpecialtyNeed
from minga.report.capacity import answers
from minga.report.capacity.steps import (
    argument,
    list_steps,
    match_of,
    plan_folder,
    scenario_file,
    transfer_name,
)
from minga.report.capacity.writing import PAGE
from minga.report.terminal import in_columns
from minga.translation import Translator, listing, message

MOST_PEAKS = 3
MOST_SPECIALTIES = 5


def describe_capacity(found: CapacityResult, translate: Translator) -> str:
    """Give the three answers, and what they assume, as plain text in one language."""
    parts = _fewest(found), _levelled(found, translate), _needs(found, translate)
    paragraphs = ("\n".join(map(translate.render, part)) for part in parts)
    return "\n\n".join((*filter(None, paragraphs), translate.render(answers.spare(found))))


def describe_next_steps(found: CapacityResult, place: str) -> Iterator[str]:
    """Say where the page is, and which commands try a step or make a transfer."""
    yield message("The page, with who would move, is {page}.", page=PurePosixPath(place, PAGE))
    if steps := list_steps(found):
        file = argument(place, scenario_file(steps[-1].name))
        yield message("To plan a step in full: minga scenarios {file}", file=file)
    if found.transfers:
        yield message(
            "To make the first transfer, set its limits in the specialties table, then: "
            "minga adopt {plan}",
            plan=argument(place, plan_folder(transfer_name(1))),
        )


def _fewest(found: CapacityResult) -> Iterator[str]:
    yield answers.headline(found) + " " + answers.bound(found)
    yield from ("  " + answers.describe_peak(found, peak) for peak in found.peaks[:MOST_PEAKS])
    if found.fewest and found.fewest.close:
        yield "  " + message("Boxes to close: {names}.", names=listing(found.fewest.close, 12))
        if corridors := answers.free_corridors(found.fewest):
            yield "  " + corridors


def _levelled(found: CapacityResult, translate: Translator) -> Iterator[str]:
    if not found.levelled:
        yield answers.no_levelling(found)
        return
    yield message(
        "With some doctors' days moved by up to {minutes} minutes:",
        minutes=found.params.capacity.flex_minutes,
    )
    headings = (
        translate("Boxes"),
        translate("Doctor-days moved"),
        translate("In own or liked boxes"),
        translate("Free corridors"),
    )
    rows = [headings]
    if found.today:
        now = translate("{n} today", n=translate.number(len(found.hospital.boxes)))
        rows.append((now, "0", translate.share(match_of(found.today.verdict), 1), ""))
    for step in list_steps(found):
        plan, number = step.plan, translate.number
        match, corridors = translate.share(match_of(plan.verdict), 1), ", ".join(plan.corridors)
        rows.append((number(plan.boxes), number(len(plan.changes)), match, corridors))
    yield from _indented(in_columns(rows))
    yield answers.levelled_bound(found)


def _needs(found: CapacityResult, translate: Translator) -> Iterator[str]:
    if not found.specialties:
        return
    yield message("Who needs a box most, by hours a week in its own boxes:")
    headings = (
        translate("Specialty"),
        translate("One box fewer"),
        translate("As planned"),
        translate("One box more"),
    )

    def row(need: SpecialtyNeed) -> tuple[str, ...]:
        hours = need.fewer, need.planned, need.more
        return need.specialty, *("–" if some is None else translate.number(some) for some in hours)

    needs = answers.by_need(found)
    yield from _indented(in_columns([headings, *map(row, needs[:MOST_SPECIALTIES])]))
    if rest := needs[MOST_SPECIALTIES:]:
        yield "  " + message("And {n} more.", n=len(rest))
    yield answers.worst_served(found)
    planned = {need.specialty: need.planned for need in needs}
    for transfer in found.transfers:
        yield "  " + message(
            "Box {box} from {giver} gains it {gain:number} h, and costs the giver {loss:number} h. "
            "Set {limits}.",
            box=transfer.box,
            giver=transfer.giver,
            gain=transfer.taker_hours - planned[transfer.taker],
            loss=max(planned[transfer.giver] - transfer.giver_hours, 0),
            limits=answers.limits(transfer),
        )


def _indented(table: str) -> Iterator[str]:
    return ("  " + line for line in table.split("\n"))
