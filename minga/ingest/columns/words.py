"""The Spanish and English words for tables and in cells. Headings are in declarations.py."""

import copy
import re
from collections.abc import Mapping
from functools import lru_cache

from minga.ingest.names import fold


class Vocabulary:
    """A set of Minga's words, each given with its other spellings separated by commas."""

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
        """Reduce a text to what tells words apart: no case, accents, spaces or punctuation."""
        return re.sub(r"[-_.:*¿?]", "", fold(text))

    def meaning(self, text: str) -> str | None:
        """Find the word that a text spells, if any. An alias goes before a built-in spelling."""
        key = self.key(text)
        return self.aliases.get(key) or self._meanings.get(key)

    def with_aliases(self, aliases: dict[str, str]) -> "Vocabulary":
        """Copy the vocabulary with more spellings. `aliases` maps their keys to words."""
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

CELL_WORDS = {"days": WEEKDAYS, "roles": ROLES, "yes_no": YES_NO, "relations": RELATION_KINDS}
"""By their keys under `aliases` in params.yaml."""
