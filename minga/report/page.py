"""report.html: one page that needs no other file."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from minga.report import wording
from minga.report.dossier import Dossier
from minga.report.summary import summarise
from minga.week import DAY_NAMES, runs


@dataclass(frozen=True)
class BoxCount:
    specialty: str
    doctors: int
    hours: float
    scored: int
    owned: int


def render_page(dossier: Dossier) -> str:
    import jinja2  # Here, so that the terminal's summary does not wait for it.

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("minga.report", "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    days = sorted({*dossier.hospital.week.days, *(seat.day for seat in dossier.draft.agenda)})
    return environment.get_template("report.html.jinja").render(
        say=wording,
        summary=summarise(dossier),
        changes=dossier.changes,
        corridors=_owners_by_corridor(dossier),
        box_counts=_box_counts(dossier),
        doctors=dossier.hospital.doctors,
        days={day: DAY_NAMES[day] for day in days},
        spells=_spells(dossier),
    )


def _owners_by_corridor(dossier: Dossier) -> dict[str, dict[str, list[str]]]:
    """By corridor and owner, the boxes. A shared box stands under its owners together."""
    corridors: dict[str, dict[str, list[str]]] = {}
    for box in dossier.hospital.boxes:
        owners = " + ".join(dossier.draft.preassignment.owners[box.name])
        corridors.setdefault(box.corridor, {}).setdefault(owners, []).append(box.name)
    return dict(sorted(corridors.items()))


def _box_counts(dossier: Dossier) -> list[BoxCount]:
    hospital = dossier.hospital
    specialty_of = {doctor.name: doctor.specialty for doctor in hospital.doctors}
    doctors = Counter(specialty_of.values())
    owned = Counter(owners[0] for owners in dossier.draft.preassignment.owners.values())
    blocks: Counter[str] = Counter()
    for seat in dossier.draft.agenda:
        blocks[specialty_of[seat.doctor]] += len(seat.consultations)
    return [
        BoxCount(
            specialty=name,
            doctors=doctors[name],
            hours=hospital.week.hours(blocks[name]),
            scored=dossier.quotas.counts[name],
            owned=owned[name],
        )
        for name in (specialty.name for specialty in hospital.specialties)
    ]


def _spells(dossier: Dossier) -> dict[tuple[str, int], list[tuple[str, str | None]]]:
    """By doctor and day, each unbroken run's times and box. Procedures have no box."""
    clock = dossier.hospital.week.clock
    spells = defaultdict(list)
    for seat in dossier.draft.agenda:
        consultations = runs(seat.consultations)
        for start, end in sorted(consultations + runs(seat.procedures)):
            box = seat.box if (start, end) in consultations else None
            spells[seat.doctor, seat.day].append((f"{clock(start)}–{clock(end)}", box))
    return spells
