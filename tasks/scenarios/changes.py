"""Closes boxes, lets doctors go and hires others, as a person would in the tables."""

from collections.abc import Iterable

from minga.errors import Problem
from minga.ingest import did_you_mean, fold
from minga.ingest.columns import COLUMNS, RANGE
from minga.tasks.scenarios.file import Hire, Scenario
from minga.tasks.scenarios.tables import EditableTables
from minga.translation import message

_ENDS = {"first_date", "last_date"}


def apply_changes(tables: EditableTables, scenario: Scenario) -> None:
    """Apply a scenario's changes, adding their faults to the tables' findings.

    Leaving comes first, so a doctor may be hired anew.
    """
    specialties = _specialties(tables, "specialty")
    _close(tables, scenario)
    _require_known(tables, "leave", "doctor", scenario.leave, _doctors(tables))
    for table in ("availability", "procedures", "doctors", "pins", "absences"):
        tables.remove(table, "doctor", scenario.leave)
    for hire in scenario.hire:
        _require_known(tables, f"hire {hire.doctor}", "specialty", [hire.specialty], specialties)
        _hire(tables, hire, specialties)
    for table in ("absences", "closures"):
        for number, row in enumerate(getattr(scenario, table), 1):
            tables.add(table, row.model_dump(), f"{table} {number}")
    _keep_specialties(tables, specialties)


def _close(tables: EditableTables, scenario: Scenario) -> None:
    closures = (
        ("close_boxes", "box", scenario.close_boxes),
        ("close_corridors", "corridor", scenario.close_corridors),
    )
    for key, column, names in closures:
        _require_known(tables, key, column, names, tables.cells("boxes", column))
    corridors = tables.cells("boxes", "corridor")
    closed = [
        row["box"]
        for _, column, names in closures
        for row in tables.remove("boxes", column, names).values()
    ]
    tables.remove("closures", "box", closed)
    left = set(map(fold, tables.cells("boxes", "corridor")))
    tables.remove("closures", "corridor", (name for name in corridors if fold(name) not in left))
    if pins := tables.remove("pins", "box", closed):
        advice = message("the box is closed in this scenario, so the pin is left out.")
        tables.warn("pins", advice, pins)


def _hire(tables: EditableTables, hire: Hire, specialties: list[str]) -> None:
    origin = f"hire {hire.doctor}"
    if fold(hire.doctor) in map(fold, _doctors(tables)):
        advice = message(
            "there is already such a doctor. Use another name, or list them under leave too."
        )
        tables.findings.errors.append(Problem(origin, advice))
        return
    details = hire.model_dump(exclude={"shifts", *_ENDS})
    for name, column in COLUMNS["doctors"].items():
        if column.name_kind:
            known = specialties if column.name_kind == "specialty" else []
            names = details[name] if column.cells.type is tuple else [details[name] or ""]
            details[name] = "|".join(_as_spelled(each, known) for each in names)
    tables.add("doctors", details, origin)
    for shift in hire.shifts:
        ends = {} if shift.date else hire.model_dump(include=_ENDS)
        row = {"doctor": hire.doctor, **ends, **shift.model_dump(exclude_none=True)}
        if RANGE in tables.headings("availability"):
            row[RANGE] = f"{row.pop('start')} - {row.pop('end')}"
        tables.add("availability", row, origin)


def _keep_specialties(tables: EditableTables, before: list[str]) -> None:
    """Keep a specialty whose last doctor left, while a box, a relation or an affinity names it."""
    gone = set(map(fold, _specialties(tables))) - set(map(fold, _specialties(tables, "specialty")))
    for name in dict.fromkeys(_as_spelled(name, before) for name in before if fold(name) in gone):
        tables.add("specialties", {"specialty": name, "min_boxes": 0}, "leave")


def _as_spelled(name: str, known: list[str]) -> str:
    """Spell a name as the tables most often do, so that a new row renames nothing."""
    return max(
        (other for other in known if fold(other) == fold(name)), key=known.count, default=name
    )


def _doctors(tables: EditableTables) -> list[str]:
    return tables.cells("doctors", "doctor") + tables.cells("availability", "doctor")


def _specialties(tables: EditableTables, only_column: str | None = None) -> list[str]:
    return sorted(
        name.strip()
        for table, columns in COLUMNS.items()
        for column, spec in columns.items()
        if spec.name_kind == "specialty" and only_column in (None, column)
        for cell in tables.cells(table, column)
        for name in ([cell] if column == "specialty" else cell.split("|"))
    )


def _require_known(
    tables: EditableTables, key: str, of: str, names: Iterable[str], known: list[str]
) -> None:
    keys = set(map(fold, known))
    tables.findings.errors.extend(no_such(key, of, n, known) for n in names if fold(n) not in keys)


def no_such(key: str, kind: str, name: str, known: Iterable[str]) -> Problem:
    """Say that a scenario's key names something that the hospital lacks."""
    advice = message("there is no such {kind}.", kind=message(kind)) + did_you_mean(name, known)
    return Problem(key, advice, value=name)
