"""The words for tables and in cells, in English, Spanish and Portuguese."""

import copy
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from minga.ingest.names import fold

_SIGNS = {
    "doctor": re.compile(
        r"^(dra?|drg|dres|doctora?|doutora?|prof|lic|lcd[oa]|mr|mrs|ms|sra?|enf|klg[oa]|ps|psic"
        r"|nut) \w|. m ?d$"
    ),
    "specialty": re.compile(
        r"olog[iy]|log(ia|y)\b|iatr|cirug|cirurg|surg(e|ic)|medicin|terapia|therap|obstet|\bgine"
        r"|\bgyn|nutri[ct]|\bdent[ai]|ort(h)?op|trauma|\balerg|\ballerg|\bana?est|rehab|reabil"
        r"|enfermer[ií]a|enfermagem|nursing|otorrino|^ent$|^orl$|^cardio$|clinica (medica|geral)"
        r"|general practice|salud mental|saude mental|mental health|optometr|neurosurg"
        r"|broncopulmonar|respiratory|spesialis"
    ),
    "floor": re.compile(r"^(\d\w* ){0,2}(piso|planta|floor|andar|pavimento|nivel|level)\b"),
    "corridor": re.compile(r"^(pasillo|corridor|corredor|ala|wing|sector|setor|modulo) \w"),
}
_COUNT_OF_BOXES = re.compile(
    r"(cantidad|cant|quantidade|qtde?|quantity|qty|count)$"
    r"|(cantidad|cant|quantidade|qtde?|total|numero|number|num|nro|no?) ((de|of) )?"
    r"(boxes|rooms|salas|consultorios|gabinetes)\b|(box|room) count$"
)


@lru_cache(maxsize=65536)
def plain_words(text: str) -> tuple[str, ...]:
    """Split a text into its words and numbers, in lower case and without accents."""
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    bare = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", apart).casefold())
    return tuple(re.findall(r"[0-9]+(?:[ao]|st|nd|rd|th)\b|[0-9]+|[^\W\d_]+", bare))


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

    def with_spellings(self, spellings: Mapping[str, str]) -> "Vocabulary":
        """Copy the vocabulary with spellings that are understood, and never suggested."""
        wider = copy.copy(self)
        wider._meanings = {
            self.key(text): word for text, word in spellings.items()
        } | self._meanings
        return wider

    def with_aliases(self, aliases: dict[str, str]) -> "Vocabulary":
        """Copy the vocabulary with more spellings. `aliases` maps their keys to words."""
        wider = copy.copy(self)
        wider.aliases = aliases
        return wider


TABLE_NAMES = Vocabulary(
    {
        "availability": "disponibilidad, disponibilidades, horario, horarios, "
        "disponibilidade, disponibilidades",
        "boxes": "box, rooms, consultorios, salas",
        "doctors": "doctor, doctores, médicos, profesionales, profissionais",
        "specialties": "specialty, specialities, especialidades",
        "relations": "relation, relaciones, relações",
        "pins": "pin, fijos, fijaciones, asignaciones fijas, fixos",
        "procedures": "procedure, procedure blocks, procedure availability, procedimiento, "
        "procedimientos, bloques de procedimiento, bloques de procedimientos, "
        "disponibilidad procedimientos, disponibilidad de procedimientos, "
        "disponibilidad para procedimientos, procedimentos",
        "absences": "absence, ausencia, ausencias",
        "closures": "closure, cierre, cierres",
    }
)

WEEKDAYS = Vocabulary(
    {
        "Mon": "monday, mondays, lunes, lun, lu, segunda, segundas, seg, segunda-feira, "
        "2ª, 2ª feira",
        "Tue": "tuesday, tues, tuesdays, tu, martes, mar, mart, ma, terça, terças, ter, "
        "terça-feira, 3ª, 3ª feira",
        "Wed": "wednesday, weds, miércoles, mié, miérc, miér, mi, wednesdays, we, quarta, "
        "quartas, qua, quarta-feira, 4ª, 4ª feira",
        "Thu": "thursday, thur, thurs, jueves, jue, juev, ju, thursdays, th, quinta, "
        "quintas, qui, quinta-feira, 5ª, 5ª feira",
        "Fri": "friday, viernes, vie, vier, vi, fridays, fr, sexta, sextas, sex, sexta-feira, "
        "6ª, 6ª feira",
        "Sat": "saturday, sábado, sáb, sá, saturdays, sábados",
        "Sun": "sunday, domingo, dom, do, sundays, su, domingos",
    }
)

YES_NO = Vocabulary(
    {"yes": "y, sí, s, true, verdadero, x, sim, verdadeiro", "no": "n, false, falso, não"}
)

HALF_DAYS = Vocabulary(
    {
        "morning": "am, mornings, mañana, mañanas, matutino, matutina, manhã, manhãs",
        "afternoon": "pm, afternoons, tarde, tardes, vespertino, vespertina",
        "evening": "evenings, eve, noche, noite",
        "all day": "full day, todo el día, día completo, jornada completa, completa, integral, "
        "dia todo, mañana y tarde, manhã e tarde, am/pm, am y pm",
    }
)

DAYS_OFF = Vocabulary(
    {
        "off": "day off, off day, off duty, free, rest, closed, none, nil, n/a, na, no clinic, "
        "no clinics, no opd, no session, not available, unavailable, not working, not in, "
        "libre, día libre, no atiende, no atención, sin atención, sin consulta, sin consultas, "
        "no hay, no hay atención, no hay consulta, no consulta, no pasa consulta, no trabaja, "
        "no labora, no asiste, no viene, no aplica, no disponible, sin horario, sin agenda, "
        "sin turno, s/a, descanso, descansa, franco, libra, libranza, cerrado, ninguno, folga, "
        "livre, não atende, sem atendimento, não há, não trabalha, fechado, indisponível",
        "away": "leave, on leave, annual leave, vacation, holiday, holidays, vacaciones, licencia, "
        "licencia médica, permiso, feriado, festivo, ausente, férias, licença, afastado",
    }
)
"""`away` is for a while only, so the doctor's usual hours on that day are not known."""

ROLES = Vocabulary(
    {
        "physician": "doctor, doctora, médico, médica",
        "resident": "residente, becado, becada",
        "non_medical": "no médico, no médica, profesional no médico, não médico, não médica",
    }
)

RELATION_KINDS = Vocabulary(
    {
        "together": "juntas, juntos",
        "apart": "separadas, separados",
        "affine": "afín, afines, afim, afins",
        "prefers": "prefiere, prefere",
    }
)

CELL_WORDS = {"days": WEEKDAYS, "roles": ROLES, "yes_no": YES_NO, "relations": RELATION_KINDS}
"""By their keys under `aliases` in params.yaml."""


def looks_like(text: str, column: str) -> bool:
    """Tell whether a text looks like a doctor, a specialty, a floor or a corridor."""
    return column in _SIGNS and bool(_SIGNS[column].search(" ".join(plain_words(text[:200]))))


def counts_boxes(heading: str) -> bool:
    """Tell whether a heading seems to say how many boxes each row stands for."""
    return bool(_COUNT_OF_BOXES.match(" ".join(plain_words(heading[:200]))))
