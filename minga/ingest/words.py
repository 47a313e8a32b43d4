"""The Spanish and English words that tables may use, in any case, with or without accents."""

import copy
import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


def tidy(text: str) -> str:
    """Text without stray spaces, line breaks or invisible marks."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


@lru_cache(maxsize=65536)
def fold(name: str) -> str:
    """What is left of a name without its case, accents and spaces."""
    return re.sub(r"[\u0300-\u036f\s]", "", unicodedata.normalize("NFKD", tidy(name)).casefold())


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests the nearest known name, after a space; empty if none is near."""
    # Excel drops the leading zeros of an id, so they do not count.
    by_key = {fold(other).lstrip("0"): other for other in sorted(known)}
    near = difflib.get_close_matches(fold(name)[:200].lstrip("0"), by_key, n=1, cutoff=0.7)
    return f" Did you mean {by_key[near[0]]}?" if near else ""


class Hints:
    """`did_you_mean` for the first few names: for all, the time would grow with their square."""

    def __init__(self, known: Iterable[str], most: int = 25) -> None:
        self._known, self._left = list(known), most

    def __call__(self, name: str) -> str:
        self._left -= 1
        return did_you_mean(name, self._known) if self._left >= 0 else ""


class Vocabulary:
    """Minga's words, each with its other spellings separated by commas."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self.words = tuple(spellings)
        self.aliases: dict[str, str] = {}
        self.spellings = {
            spelling.strip(): word
            for word, others in spellings.items()
            for spelling in (word, *filter(None, others.split(",")))
        }
        self._meanings = {self.key(spelling): word for spelling, word in self.spellings.items()}

    @staticmethod
    @lru_cache(maxsize=65536)
    def key(text: str) -> str:
        return re.sub(r"[-_.:*¿?]", "", fold(text))

    def meaning(self, text: str) -> str | None:
        key = self.key(text)
        return self.aliases.get(key) or self._meanings.get(key)

    def with_aliases(self, aliases: dict[str, str]) -> "Vocabulary":
        """`aliases` gives words by the keys of further spellings."""
        wider = copy.copy(self)
        wider.aliases = aliases
        return wider


TABLE_NAMES = Vocabulary(
    {
        "availability": "disponibilidad, disponibilidades, horario, horarios",
        "boxes": "box, rooms, consultorios, salas",
        "doctors": "doctor, doctores, médicos, profesionales",
        "specialties": "specialty, specialities, especialidades",
        "relations": "relation, relaciones",
        "pins": "pin, fijos, fijaciones, asignaciones fijas",
        "procedures": "procedure, procedure blocks, procedure availability, procedimiento, "
        "procedimientos, bloques de procedimiento, bloques de procedimientos, "
        "disponibilidad procedimientos, disponibilidad de procedimientos, "
        "disponibilidad para procedimientos",
    }
)

HEADINGS = Vocabulary(
    {
        "doctor": "doctora, médico, médica, profesional, physician, doctor name, doctor id, "
        "nombre médico, nombre del médico, id médico",
        "name": "nombre, id, nombre o id, name or id",
        "day": "día, weekday, day of week, día de la semana, día semana",
        "start": "start time, from, inicio, hora inicio, hora de inicio, desde, entrada",
        "end": "end time, to, fin, hora fin, hora de fin, término, hora término, "
        "hora de término, hasta, salida",
        "hours": "time, horario",
        "specialty": "speciality, especialidad",
        "procedures": "procedimientos",
        "box": "room, consultorio, sala",
        "corridor": "pasillo, corredor",
        "floor": "piso, planta",
        "equipped_for": "equipado para, equipamiento",
        "only_for": "solo para",
        "owners": "owner, dueños, dueño, propietarios",
        "max_owners": "max dueños, máximo de dueños, max propietarios",
        "role": "rol, cargo",
        "contract_hours": "horas contrato, horas de contrato, horas contratadas",
        "procedure_blocks": "bloques procedimiento, bloques procedimientos, "
        "bloques de procedimiento, bloques de procedimientos",
        "affinity": "afinidad, afinidades",
        "min_boxes": "mínimo boxes, mínimo de boxes",
        "max_boxes": "máximo boxes, máximo de boxes",
        "needs_equipment": "necesita equipamiento, requiere equipamiento, necesita equipo",
        "exclusive": "exclusiva, exclusivo",
        "stays_in_corridor": "permanece en pasillo, permanece en el pasillo",
        "weight": "peso, ponderación",
        "kind": "type, tipo, relación",
        "first": "primera, primero",
        "second": "segunda, segundo",
    }
)

WEEKDAYS = Vocabulary(
    {
        "Mon": "monday, lunes, lun, lu",
        "Tue": "tuesday, tues, martes, mar, ma",
        "Wed": "wednesday, weds, miércoles, mié, miérc, mi",
        "Thu": "thursday, thur, thurs, jueves, jue, ju",
        "Fri": "friday, viernes, vie, vi",
        "Sat": "saturday, sábado, sáb, sá",
        "Sun": "sunday, domingo, dom, do",
    }
)

YES_NO = Vocabulary({"yes": "y, sí, s, true, verdadero, x", "no": "n, false, falso"})

ROLES = Vocabulary(
    {
        "physician": "doctor, doctora, médico, médica",
        "resident": "residente, becado, becada",
        "non_medical": "no médico, no médica, profesional no médico",
    }
)

RELATION_KINDS = Vocabulary(
    {
        "together": "juntas, juntos",
        "apart": "separadas, separados",
        "affine": "afín, afines",
        "prefers": "prefiere",
    }
)
