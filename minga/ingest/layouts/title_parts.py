"""Tells what the parts of a title are: in `PEDIATRÍA - Dra. Soto`, a specialty and a doctor."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from minga.ingest.columns import OWN_NAME, Language, looks_like, plain_words

_BETWEEN = re.compile(r" [-‐‑–—−/|·] |[()]|[,;] (?=[^\W\d][\w ]*:)")
_LABELLED = re.compile(r"([^:]{2,30}): ?(.*)")
_PLACE = re.compile(
    r"^(sede|centro|centre|center|clinica|policlinico|site|campus|piso|floor|andar|consultorio|box"
    r"|sala|room|unidade?|edificio|building|pasillo|corridor|turno|manana|tarde|manha|morning"
    r"|afternoon|am|pm)\b"
)
_REMARK = re.compile(
    r"\b(horarios?|hospital|timetable|schedule|roster|agenda|escala|semana|week|total|subtotal"
    r"|notas?|notes?|obs|observacion(es)?|pagina|page|actualizado|updated|(19|20)\d\d)\b"
)
_SERVICE_OF = re.compile(
    r"(servicio|serviço|departamento|department|especialidade?) (de|of) ", re.IGNORECASE
)


@dataclass(frozen=True)
class TitlePart:
    """A piece of a title."""

    text: str
    kind: str
    """`doctor`, `specialty`, `place`, `remark` or `unknown`."""


def title_parts(row: list[str], language: Language) -> list[TitlePart]:
    """Split a row that is a title. A label, such as `Médico:`, tells what follows it."""
    parts, label = [], None
    for piece in _pieces(row):
        found = _LABELLED.fullmatch(piece)
        if found and (meaning := language.headings.meaning(found[1])):
            label, piece = "doctor" if meaning == OWN_NAME else meaning, found[2]
        if piece and label:
            parts.append(TitlePart(piece, label if label in ("doctor", "specialty") else "place"))
            label = None
        elif piece:
            parts.append(_by_its_words(piece))
    return parts


def _pieces(row: list[str]) -> Iterator[str]:
    for cell in dict.fromkeys(filter(None, row)):
        for piece in _BETWEEN.split(cell):
            if any(map(str.isalnum, piece)):
                yield piece.strip()


def _by_its_words(text: str) -> TitlePart:
    words = " ".join(plain_words(text))
    if looks_like(text, "doctor"):
        return TitlePart(text, "doctor")
    if _REMARK.search(words) or len(words.split()) > 7 or text.startswith("*"):
        return TitlePart(text, "remark")
    if looks_like(text, "specialty") or _SERVICE_OF.match(text):
        return TitlePart(_SERVICE_OF.sub("", text).rstrip(":"), "specialty")
    return TitlePart(text.rstrip(":"), "place" if _PLACE.match(words) else "unknown")
