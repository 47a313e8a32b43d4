"""`minga fit SPECIALTY [SHIFT] [--weeks WEEKS] [--first-date DATE] [--last-date DATE] [--json]`"""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from minga.domain import DAYS, Recurrence
from minga.errors import UsageError, VerificationError
from minga.flows.cli.inputs import read_inputs
from minga.flows.language import say
from minga.ingest import read_recurrence, read_shift, read_specialty
from minga.plan_io.rows import draft_of, read_rows
from minga.questions.insights import PlanIndex, find_openings, rank_boxes
from minga.tasks.workspace import paths
from minga.translation import join, message
from minga.verifier import verify_rows

_FORMAT = 1
_MOST_LINES = 15
Answer = tuple[dict[str, Any], list[str]]
"""For programs, and for people."""


def run(
    folder: Path,
    specialty: str,
    shift: Sequence[str],
    as_json: bool,
    weeks: str = "every",
    first_date: str = "",
    last_date: str = "",
) -> None:
    """Print the boxes in which a shift fits, or with no shift, the specialty's free hours."""
    index = _current_plan(folder)
    name = read_specialty(specialty, index.hospital)
    dates = read_recurrence(weeks, first_date, last_date)
    data, lines = _boxes(index, name, shift, dates) if shift else _hours(index, name, dates)
    heading = {"format": _FORMAT, "specialty": name, **dates.fields()}
    say(json.dumps(heading | data, indent=2) if as_json else join("\n", lines))


def _current_plan(root: Path) -> PlanIndex:
    """The plan as its files have it, so that changes made by hand count."""
    ingested, params = read_inputs(root)
    plan, hospital = root / paths.PLAN, ingested.hospital
    if not plan.is_dir():
        raise UsageError(message("There is no plan yet. Run `minga plan`."))
    rows = read_rows(plan, hospital)
    if violations := verify_rows(rows, hospital, params).violations:
        raise VerificationError(
            message(
                "The plan does not fit today's inputs: {violations}\nRun `minga plan` or `minga "
                "replan` first.",
                violations=violations[0],
            )
        )
    return PlanIndex(hospital, draft_of(hospital, rows), params)


def _require_dates(index: PlanIndex, dates: Recurrence, days: Sequence[int]) -> None:
    if not any(dates.mask(day, index.year) for day in days):
        fault = message(
            "The plan's days in {year} have no such date: {dates}.",
            year=index.year,
            dates=dates.describe(),
        )
        raise UsageError(fault)


def _boxes(index: PlanIndex, specialty: str, shift: Sequence[str], dates: Recurrence) -> Answer:
    week, (day, blocks) = index.hospital.week, read_shift(shift, index.params)
    _require_dates(index, dates, [day])
    fits = rank_boxes(index, specialty, day, blocks, dates)
    when = week.describe(day, blocks, dates)
    times = {"day": DAYS[day], "start": week.clock(blocks.start), "end": week.clock(blocks.stop)}
    lines = [
        message(
            "A new doctor of {specialty} fits on {when}, setup included. The best box is first:",
            specialty=specialty,
            when=when,
        )
    ]
    lines += (
        "  "
        + message(
            "{box} (corridor {corridor}, owned by {owners}): match {match}, {points:g} a block",
            box=fit.box,
            corridor=fit.corridor,
            owners=join(message(" and "), fit.owners),
            match=message(fit.match),
            points=fit.points,
        )
        for fit in fits[:_MOST_LINES]
    )
    if len(fits) > _MOST_LINES:
        lines.append("  " + message("and {n} more, which --json lists.", n=len(fits) - _MOST_LINES))
    if not fits:
        lines = [
            message(
                "No box is free for {specialty} on {when}. With no shift, this lists the hours.",
                specialty=specialty,
                when=when,
            )
        ]
    return times | {"boxes": [asdict(fit) for fit in fits]}, lines


def _hours(index: PlanIndex, specialty: str, dates: Recurrence) -> Answer:
    _require_dates(index, dates, index.hospital.week.days)
    week, openings = index.hospital.week, find_openings(index, [specialty], dates)
    rows = [
        asdict(o) | {"day": DAYS[o.day], "start": week.clock(o.start), "end": week.clock(o.end)}
        for o in openings
    ]
    asked = specialty + dates.in_brackets()
    lines = [
        message(
            "A new doctor of {specialty} fits within any of these hours, setup included:",
            specialty=asked,
        )
    ]
    lines += (
        "  "
        + message(
            "{day} {start}–{end}: {box}, match {match}",
            day=message(row["day"]),
            start=row["start"],
            end=row["end"],
            box=row["box"],
            match=message(row["match"]),
        )
        for row in rows
    )
    if not rows:
        lines = [message("No box is ever free for {specialty}.", specialty=asked)]
    return {"openings": rows}, lines
