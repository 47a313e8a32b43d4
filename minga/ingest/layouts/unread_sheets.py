"""Files and sheets that hold no table. One that holds times may be part of the timetable."""

from minga.errors import Problem
from minga.ingest.advice import lines_to_add
from minga.ingest.findings import Findings
from minga.ingest.layouts.source import Source
from minga.ingest.layouts.stray_times import first_time
from minga.ingest.readers import Grid
from minga.translation import message


def report_unread_sheets(
    unread: list[tuple[Problem, Grid | None]], timetables: list[Source], findings: Findings
) -> None:
    """Refuse those that hold times, unless the settings say which to read. Warn of the others."""
    is_chosen = any(source.settings.files or source.settings.sheets for source in timetables)
    for warning, grid in unread:
        if is_chosen or not timetables or not (found := grid and first_time(grid)):
            findings.warnings.append(warning)
            continue
        timetable = timetables[0]
        chosen = {"files": [timetable.path.name]} | (
            {"sheets": [timetable.sheet]} if timetable.sheet else {}
        )
        advice = message(
            "holds times, but is not a table, and was not read. Say which files and sheets hold "
            "the timetable, adding this one if it does."
        )
        cure = lines_to_add("availability", **chosen)
        findings.errors.append(
            Problem(warning.file, advice + " " + cure, found[:1], value=found[1])
        )
