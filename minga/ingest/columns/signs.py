"""The words by which a text shows what it is, where no heading says so."""

import re

from minga.ingest.columns.words import plain_words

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


def looks_like(text: str, column: str) -> bool:
    """Tell whether a text looks like a doctor, a specialty, a floor or a corridor."""
    return column in _SIGNS and bool(_SIGNS[column].search(" ".join(plain_words(text[:200]))))


def counts_boxes(heading: str) -> bool:
    """Tell whether a heading seems to say how many boxes each row stands for."""
    return bool(_COUNT_OF_BOXES.match(" ".join(plain_words(heading[:200]))))
