"""Every column of every table, each declared once.

To add a column to `boxes`, `doctors` or `specialties`, declare it here, give Box, Doctor or
Specialty a field of the same name, and describe it in docs/inputs.md. Reading, messages, the
template and scenarios follow from the declaration. Mark it `once_ignored`, since someone's table
may have that heading already.
"""

from minga.ingest.columns.cells import DAY_SECONDS
from minga.ingest.columns.column import (
    DATE,
    FLOOR,
    NAME,
    NAMES,
    ORDERED_NAMES,
    TIME,
    WEEKS,
    YES_OR_NO,
    Check,
    Column,
    Row,
    count,
    number,
    word,
)
from minga.ingest.readers import limits
from minga.translation import message

REQUIRED_TABLES = ("availability", "boxes")
ONCE_IGNORED_TABLES = ("absences", "closures")
"""A release passed over files of these names, so someone may have one that means something else."""
TIMETABLES = ("availability", "procedures")
"""The tables that may have days across the top."""

RANGE = "hours"
"""The heading that may stand for `start` and `end` together."""
OWN_NAME = "name"
"""The heading that may stand for a table's first column: the doctor, box or specialty."""
STAND_IN_HEADINGS = {OWN_NAME: "nombre, id, nombre o id, name or id", RANGE: "time, horario"}

_SEVERAL = "Separate several with |."
_DAY_HINT = "The day of the week, in English or Spanish."


def _within_only_for(column: str) -> Check:
    return Check(
        lambda row: not row["only_for"] or set(row[column]) <= set(row["only_for"]),
        message(
            "only_for keeps this specialty out of the box. Add it to only_for, or remove it here."
        ),
    )


def _within_day(column: str) -> Check:
    return Check(
        lambda row: row[column] <= DAY_SECONDS, message("write a time from 00:00 to 24:00.")
    )


def _has_room_for_owners(row: Row) -> bool:
    owners = {*(row["owners"] or ()), *(row["equipped_for"] or ())}
    return bool(len(owners) <= max(row["max_owners"], 1))


_ENDS_AFTER_START = Check(
    lambda row: row["start"] is None or row["end"] > row["start"],
    message(
        "the end must come after the start. Use the 24-hour clock, and split a night at 24:00."
    ),
)
_ROOM_FOR_OWNERS = Check(
    _has_room_for_owners,
    message(
        "owners and equipped_for together name more specialties than max_owners (1 if empty) "
        "allows. Remove one, or raise max_owners."
    ),
)
_MAX_ABOVE_MIN = Check(
    lambda row: row["min_boxes"] is None or row["max_boxes"] >= row["min_boxes"],
    message(
        "max_boxes is below min_boxes (quotas.min_boxes if empty). Raise one or lower the other."
    ),
)
_TWO_SPECIALTIES = Check(
    lambda row: row["first"] != row["second"],
    message("a specialty cannot be related to itself. Name another, or delete the row."),
)

_LAST_AFTER_FIRST = Check(
    lambda row: row["first_date"] is None or row["last_date"] >= row["first_date"],
    message("last_date comes before first_date. Correct one of them."),
)
_STEP_HAS_FIRST_DATE = Check(
    lambda row: not row["weeks"].endswith(" weeks") or row["first_date"] is not None,
    message("this needs a first_date to count from. Give one, or write odd or even."),
)
_DATE_STANDS_ALONE = Check(
    lambda row: row["weeks"] in (None, "every") and not (row["first_date"] or row["last_date"]),
    message(
        "a date is one session, with no weeks, first_date or last_date. For a shift that repeats, "
        "write its day, and move the date to first_date."
    ),
)
_SPAN = {
    "first_date": Column(DATE, "Its first date, such as 2027-03-15.", required=True),
    "last_date": Column(
        DATE, "Its last date, included. Empty means the same day.", checks=(_LAST_AFTER_FIRST,)
    ),
    "start": Column(
        TIME,
        "When it starts on each of those dates. Empty means all day.",
        checks=(_within_day("start"),),
    ),
    "end": Column(
        TIME,
        "When it ends on each of those dates. Empty means all day.",
        checks=(_within_day("end"), _ENDS_AFTER_START),
    ),
}

COLUMNS: dict[str, dict[str, Column]] = {
    "availability": {
        "doctor": Column(
            NAME,
            "The doctor's name or id. Write a row for each shift.",
            spellings="doctora, médico, médica, profesional, physician, doctor name, doctor id, "
            "nombre médico, nombre del médico, id médico",
            required=True,
            defines="doctor",
        ),
        "day": Column(
            word("days"),
            _DAY_HINT,
            spellings="día, weekday, day of week, día de la semana, día semana",
            required=True,
        ),
        "start": Column(
            TIME,
            "When the shift starts, such as 08:30.",
            spellings="start time, from, inicio, hora inicio, hora de inicio, desde, entrada",
            required=True,
            checks=(_within_day("start"),),
        ),
        "end": Column(
            TIME,
            "When the shift ends, such as 13:00.",
            spellings="end time, to, fin, hora fin, hora de fin, término, hora término, "
            "hora de término, hasta, salida",
            required=True,
            checks=(_within_day("end"), _ENDS_AFTER_START),
        ),
        "specialty": Column(
            NAME,
            "Needed only if the sheet doctors is empty.",
            spellings="speciality, especialidad",
            defines="specialty",
        ),
        "procedures": Column(
            YES_OR_NO,
            "no, if the whole shift must be consultations. Empty means yes.",
            spellings="procedimientos",
            default=True,
        ),
        "people": Column(
            count(1, 100),
            "How many people work this shift at once under a team's name, each in a box. "
            "Empty means 1.",
            spellings="personas, pessoas",
            default=1,
            once_ignored=True,
            multiplies=True,
        ),
        "box": Column(
            NAME,
            "The box that the doctor uses in this shift today, if you want to start from there.",
            spellings="current box, current room, box actual, consultorio actual, sala actual",
            once_ignored=True,
            of_today=True,
        ),
        "weeks": Column(
            WEEKS,
            "odd or even (by the week's ISO number), a list such as 1st|3rd|last (of the month), "
            "or every 2 weeks (from first_date). Empty means every week.",
            spellings="semanas, frequency, frecuencia, periodicidad, recurrence, recurrencia",
            checks=(_STEP_HAS_FIRST_DATE,),
            once_ignored=True,
        ),
        "first_date": Column(
            DATE,
            "From when the shift is worked, such as 2027-03-15. Empty means the start of the year.",
            spellings="start date, from date, date from, valid from, primera fecha, fecha inicio, "
            "fecha de inicio, fecha inicial, fecha desde, vigente desde, válido desde",
            once_ignored=True,
        ),
        "last_date": Column(
            DATE,
            "Until when the shift is worked. Empty means the end of the year.",
            spellings="end date, to date, date to, valid to, valid until, última fecha, fecha fin, "
            "fecha de fin, fecha final, fecha término, fecha de término, fecha hasta, "
            "vigente hasta, válido hasta",
            checks=(_LAST_AFTER_FIRST,),
            once_ignored=True,
        ),
        "date": Column(
            DATE,
            "For a single session: its date, in place of the day.",
            checks=(_DATE_STANDS_ALONE,),
            once_ignored=True,
        ),
    },
    "boxes": {
        "box": Column(
            NAME,
            "The consulting room's name, once.",
            spellings="room, consultorio, sala",
            required=True,
            unique=True,
            defines="box",
        ),
        "corridor": Column(
            NAME,
            "The corridor that it is in.",
            spellings="pasillo, corredor",
            required=True,
            defines="corridor",
        ),
        "floor": Column(
            FLOOR, "The floor that it is on.", spellings="piso, planta", defines="floor"
        ),
        "equipped_for": Column(
            NAMES,
            f"The specialty whose equipment it holds, which then owns it. {_SEVERAL}",
            spellings="equipado para, equipamiento",
            checks=(_within_only_for("equipped_for"),),
            refers_to="specialty",
        ),
        "only_for": Column(
            NAMES,
            f"The only specialties that may own and use it. {_SEVERAL}",
            spellings="solo para",
            refers_to="specialty",
        ),
        "owners": Column(
            ORDERED_NAMES,
            f"Its owners, if you want to fix them. {_SEVERAL}",
            spellings="owner, dueños, dueño, propietarios",
            checks=(_within_only_for("owners"),),
            refers_to="specialty",
        ),
        "max_owners": Column(
            count(1, 100),
            "How many specialties may share it. Empty means 1.",
            spellings="max dueños, máximo de dueños, max propietarios",
            default=1,
            checks=(_ROOM_FOR_OWNERS,),
        ),
        "features": Column(
            NAMES,
            f"What it has that some doctors need, in your own words, such as sink. {_SEVERAL}",
            spellings="características, atributos",
            defines="feature",
            once_ignored=True,
        ),
        "current_owner": Column(
            NAME,
            "The specialty that owns it today. Empty means the one with most hours there.",
            spellings="current owners, dueño actual, propietario actual, especialidad actual",
            once_ignored=True,
            of_today=True,
        ),
        "box_count": Column(
            count(0, limits.MAX_BOXES),
            "How many boxes this row stands for. They are numbered after its name. Empty means 1.",
            spellings="number of boxes, number of rooms, cantidad de boxes, cantidad de salas, "
            "cantidad de consultorios, quantidade de salas",
            default=1,
            once_ignored=True,
            multiplies=True,
        ),
    },
    "doctors": {
        "doctor": Column(
            NAME, "The doctor's name or id, once.", required=True, unique=True, defines="doctor"
        ),
        "specialty": Column(NAME, "The doctor's specialty.", required=True, defines="specialty"),
        "role": Column(
            word("roles"),
            "physician, resident or non_medical. Empty means physician.",
            spellings="rol, cargo",
            default="physician",
        ),
        "contract_hours": Column(
            number(0, 168),
            "The contract's hours a week.",
            spellings="horas contrato, horas de contrato, horas contratadas",
        ),
        "procedure_blocks": Column(
            count(0, 672),
            "Blocks a week (half-hours, by default) that are spent on procedures, in no box. "
            "Empty means 0.",
            spellings="bloques procedimiento, bloques procedimientos, bloques de procedimiento, "
            "bloques de procedimientos",
            default=0,
        ),
        "affinity": Column(
            NAMES,
            f"Other specialties whose boxes suit this doctor. {_SEVERAL}",
            spellings="afinidad, afinidades",
            refers_to="specialty",
        ),
        "needs": Column(
            NAMES,
            f"The features that this doctor's box must have. {_SEVERAL}",
            spellings="necesita, necesidades, requiere",
            refers_to="feature",
            once_ignored=True,
        ),
        "fixed_hours": Column(
            YES_OR_NO,
            "yes, if minga capacity must never propose to move this doctor's hours.",
            spellings="horario fijo, horas fijas",
            default=False,
            once_ignored=True,
        ),
    },
    "specialties": {
        "specialty": Column(
            NAME, "The specialty's name, once.", required=True, unique=True, defines="specialty"
        ),
        "min_boxes": Column(
            count(0, 9999),
            "The fewest boxes that it owns. Empty means quotas.min_boxes (1 by default).",
            spellings="mínimo boxes, mínimo de boxes",
            default_setting="quotas.min_boxes",
        ),
        "max_boxes": Column(
            count(0, 9999),
            "The most boxes that it owns. Empty means no limit.",
            spellings="máximo boxes, máximo de boxes",
            checks=(_MAX_ABOVE_MIN,),
        ),
        "needs_equipment": Column(
            YES_OR_NO,
            "yes, if its doctors consult only in boxes equipped for it.",
            spellings="necesita equipamiento, requiere equipamiento, necesita equipo",
            default=False,
        ),
        "exclusive": Column(
            YES_OR_NO,
            "yes, if its boxes are only for its doctors and those who like it.",
            spellings="exclusiva, exclusivo",
            default=False,
        ),
        "stays_in_corridor": Column(
            YES_OR_NO,
            "yes, if its doctors consult only in corridors where it owns a box.",
            spellings="permanece en pasillo, permanece en el pasillo",
            default=False,
        ),
        "weight": Column(
            number(0.001, 1000),
            "How much its hours count beside the others'. Empty means 1.",
            spellings="peso, ponderación",
            default=1,
        ),
        "needs": Column(
            NAMES,
            f"The features that its doctors' boxes must have. {_SEVERAL}",
            refers_to="feature",
            once_ignored=True,
        ),
    },
    "relations": {
        "kind": Column(
            word("relations"),
            "together: they share a corridor. apart: they share none. affine: each likes the "
            "other's boxes. prefers: the first likes the second's.",
            spellings="type, tipo, relación",
            required=True,
        ),
        "first": Column(
            NAME, "A specialty.", spellings="primera, primero", required=True, refers_to="specialty"
        ),
        "second": Column(
            NAME,
            "Another specialty.",
            spellings="segunda, segundo",
            required=True,
            checks=(_TWO_SPECIALTIES,),
            refers_to="specialty",
        ),
    },
    "pins": {
        "doctor": Column(
            NAME, "A doctor who must keep one box.", required=True, refers_to="doctor"
        ),
        "box": Column(NAME, "That box.", required=True, refers_to="box"),
        "day": Column(word("days"), "The day on which this holds. Empty means every day."),
    },
    "procedures": {
        "doctor": Column(
            NAME,
            "A doctor whose procedures may fall only at certain times. Write a row for each.",
            required=True,
            refers_to="doctor",
        ),
        "day": Column(word("days"), _DAY_HINT, required=True),
        "start": Column(
            TIME,
            "When the time that is open to procedures starts, such as 11:00.",
            required=True,
            checks=(_within_day("start"),),
        ),
        "end": Column(
            TIME,
            "When it ends, such as 13:00.",
            required=True,
            checks=(_within_day("end"), _ENDS_AFTER_START),
        ),
    },
    "absences": {
        "doctor": Column(
            NAME,
            "A doctor who is away. Write a row for each absence.",
            required=True,
            refers_to="doctor",
        ),
        **_SPAN,
    },
    "closures": {
        "box": Column(NAME, "A box that is closed for a time.", refers_to="box"),
        "corridor": Column(NAME, "Or a corridor, to close all its boxes.", refers_to="corridor"),
        **_SPAN,
    },
}
"""By table and name, in the template's order."""


def defining_columns(kind: str) -> list[tuple[str, str]]:
    """List the tables and columns that define a kind of name, first the one that lists it once."""
    found = [
        (table, name)
        for table, columns in COLUMNS.items()
        for name, column in columns.items()
        if column.defines == kind
    ]
    return sorted(found, key=lambda place: not COLUMNS[place[0]][place[1]].unique)
