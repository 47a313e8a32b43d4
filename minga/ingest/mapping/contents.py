"""Tells what a column holds from its cells and its heading, in words that Minga may not know."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache

from minga.domain import DAYS
from minga.ingest.columns import Language, Vocabulary, cells, looks_like
from minga.ingest.mapping.rows import HOLDS_TIME
from minga.ingest.mapping.sheet import SheetColumn
from minga.ingest.mapping.times import session_names
from minga.ingest.names import fold

_SAMPLE = 400
_LOCALES = (
    "pt fr it de nl ca gl eu ro pl cs hu tr el ru uk sv da nb fi id ms vi th fil zh zh_Hant ja ko "
    "ar he fa hi bn sw"
)
_SESSION = re.compile(
    r"[ap]\.?m\.?|[mtv]|(turno|jornada)?(de|porla)?(manana|tarde|noche|matutin[oa]|vespertin[oa]|"
    r"nocturn[oa]|diurn[oa]|manha|noite|integral|complet[oa])|morning|afternoon|evening|night|"
    r"(all|full)-?day|todoeldia|diacompleto|pagi|siang|sore|malam|matin|apres-midi|soir|"
    r"mattin[oa]|pomeriggio|vormittags?|nachmittags?|上午.?|下午.?|早上|晚上|夜間.?|午前|午後|오전|오후"
)
_HEADING_STEMS = {
    "doctor": "medic|doctor|prof|dokter|physician|provider|consultant|clinician|staff|"
    "practitioner|prestador|especialista|facultativo|arzt|medecin|醫師|医生|医師|nombre|name|nome|nama",
    "specialty": "especialida|special|spesial|servic|depart|poli|clinic|klinik|unidad|area|科",
    "box": "box|room|sala|consultor|ruang|gabinete|despacho|cabinet|診間|"
    "nombre|name|nome|numero|code",
    "corridor": "pasillo|corr|sector|wing|ala$|zon[ae]|modulo|pabellon|bloque|block|area|edificio",
    "floor": "piso|planta|floor|nivel|level|andar|lantai",
    "day": "^dia|day|hari|jour|giorno|星期|曜",
    "start": "inici|start|desde|entrada|begin|mulai|from|debut|apertura|open|^ini|ini$",
    "end": "fin|end|hasta|salida|termin|selesai|fim|until|cierre|close",
}
_CODE = re.compile(r"(^|[_\W])(id|cod\w*|rut|dni)($|[_\W])|id$", re.IGNORECASE)


def share(column: SheetColumn, test: Callable[[str], object]) -> float:
    """Give the share of a column's cells that pass a test, judging by the first few hundred."""
    sample = Counter(cell for cell in list(column.cells.values())[:_SAMPLE] if cell.strip("-–"))
    return sum(count for cell, count in sample.items() if test(cell)) / max(sample.total(), 1)


def holds_time(text: str) -> bool:
    """Tell whether a time, or a range of times, is anywhere in a text."""
    return bool(HOLDS_TIME.search(text))


def is_hours(text: str) -> bool:
    """Tell whether a text starts with a range of times."""
    return cells.holds_ranges(text, loosely=True) and not re.match(r"\d+-\d+-\d", text)


def is_session(text: str) -> bool:
    """Tell whether a text is made of usual names for parts of a day."""
    names = session_names(text[:100])
    return bool(names) and all(_SESSION.fullmatch(fold(name)) for name in names)


def words_in(text: str) -> list[str]:
    """List a text's words."""
    return re.findall(r"[^\s\d,;/|&+:().–-]+", text[:200])


def starts_with_day(text: str, language: Language) -> bool:
    """Tell whether a text is a day, or begins as a list of days does."""
    first = next(iter(words_in(text)), "")
    return bool(language.days.meaning(text) or (len(first) > 2 and language.days.meaning(first)))


def is_day_and_hours(text: str, language: Language) -> bool:
    """Tell whether a text gives days and then hours, as `Lunes 8:00-12:00` does."""
    return starts_with_day(text, language) and bool(HOLDS_TIME.search(text))


def foreign_days(texts: Iterable[str], language: Language) -> dict[str, str]:
    """Find the days of the one other language that most of some texts are in, as aliases."""
    words = {word for text in texts for word in (text, *words_in(text)[:8]) if len(word) < 20}
    unknown = {_day_key(w): w for w in sorted(words) if not language.days.meaning(w)}
    found = (
        {unknown[key]: day for key, day in days.items() if key in unknown} for days in _day_names()
    )
    best = max(found, key=len)
    is_clear = len(set(best.values())) > 2 or any(len(word) > 4 for word in best)
    return best if is_clear else {}


def _day_key(word: str) -> str:
    return re.sub("['’`]", "", Vocabulary.key(word))


@cache
def _day_names() -> list[dict[str, str]]:
    from babel.dates import get_day_names  # Here, since most readings never need it.

    return [
        {
            _day_key(str(name)): DAYS[day]
            for width in ("abbreviated", "wide")
            for day, name in get_day_names(width, "format", locale).items()
        }
        for locale in _LOCALES.split()
    ]


def likeness(column: SheetColumn, name: str) -> float:
    """Score how much a column looks like one of Minga's. From 1 on, that is worth proposing."""
    stems = _HEADING_STEMS.get(name, name.replace("_", "")).split("|")
    title = re.sub(r"[\W_]", "", fold(column.title))
    rank = next((place for place, stem in enumerate(stems) if re.search(stem, title)), None)
    score = 0.0 if rank is None else 2 - rank / len(stems)
    score += 2 * share(column, lambda cell: looks_like(cell, name))
    if name in ("doctor", "specialty"):
        as_code = 0.5 if _CODE.search(column.title) else 0
        score -= as_code + 0.5 * share(column, str.isdigit)
    return score
