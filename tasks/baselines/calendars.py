"""Finds what a year's published calendars handed out, which the next ones must update."""

import logging
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.domain import Baseline, PreviousPlan, SentCalendars
from minga.errors import MingaError
from minga.tasks.archive import Publication, read_files, restore
from minga.tasks.baselines.in_force import latest_number, publications_of
from minga.tasks.dvc import is_current
from minga.tasks.workspace import WorkspaceContext, paths, stored_baseline, stored_previous
from minga.translation import message

log = logging.getLogger(__name__)

_CALENDARS = paths.REPORT / "calendars"


def with_calendars(
    root: Path, baseline: Baseline | None, previous: PreviousPlan | None, year: int
) -> PreviousPlan | None:
    """Add to a run's previous plan the events that the year's publications handed out.

    A run that would only repeat the latest publication is left as that was, so it changes nothing.
    """
    published = [plan for plan in publications_of(root) if plan.year == year]
    if not published:
        return previous
    try:
        stored = stored_previous(root / paths.PREVIOUS)
    except MingaError:
        stored = None
    wanted = previous or PreviousPlan("", None)
    try:
        files, sent = _read_published(root, published)
    except MingaError as error:
        warning = message(
            "Warning: the published calendars cannot be read, so this plan's may not update them. "
            "Plan again before you hand them out, once this is mended: {error}",
            error=error,
        )
        log.warning(warning)
        return replace(wanted, calendars=stored.calendars) if stored else previous
    if (
        files == read_files(root / _CALENDARS, ".")
        and wanted == replace(stored or PreviousPlan("", None), calendars=None)
        and baseline == stored_baseline(root)
        and is_current(root)
    ):
        return stored
    sequence = max(sent.next_sequence, latest_number(root))
    return replace(wanted, calendars=replace(sent, next_sequence=sequence))


def _read_published(
    root: Path, published: list[Publication]
) -> tuple[dict[str, bytes], SentCalendars]:
    """Return the latest publication's calendar files, and the events of all.

    Each repeats the UIDs of those that it was made in view of. The first release's did not.
    """
    files, sent, known = _read_one(root, published[-1])
    events = {event.uid: event for event in sent.events}
    for publication in reversed(published[:-1]):
        if publication.sequence > known:
            _, earlier, also_known = _read_one(root, publication)
            events = {event.uid: event for event in earlier.events} | events
            known = max(known, also_known)
    return files, replace(sent, events=tuple(events.values()))


def _read_one(root: Path, publication: Publication) -> tuple[dict[str, bytes], SentCalendars, int]:
    """Return its calendar files, their events, and the last publication that it knew of."""
    from minga.report.calendars import read_calendars  # Here, as its libraries load slowly.

    with TemporaryDirectory(prefix="minga-") as folder:
        copy = Path(folder)
        restore(root, publication.name, copy)
        files, previous = read_files(copy / _CALENDARS, "."), stored_previous(copy / paths.PREVIOUS)
        context = WorkspaceContext(copy)
        doctors = {doctor.name for doctor in context.hospital.doctors}
        doctors |= {entry.doctor for entry in context.diary.entries} if context.diary else set()
    before = previous.calendars if previous else None
    doctors |= {event.doctor for event in before.events} if before else set()
    sent = read_calendars(files, doctors, publication.year)
    return files, sent, before.next_sequence if before else 0
