"""Rows that say they are inactive or closed, in a column that is not read."""

import re
from collections.abc import Iterator

from minga.errors import Problem
from minga.ingest.advice import line_to_add
from minga.ingest.columns import plain_words
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body
from minga.translation import message

_ACTIVE = (
    r"(activ[aoe]|ativ[ao]|vigente|habilitad[ao]|disponible|disponivel|available|enabled|open"
    r"|abiert[ao]|operativ[ao]|operational|in use|en uso|in service|working)"
)
_INACTIVE = re.compile(
    rf"((is|esta|box|sala|room) )?((no|not|nao|non) {_ACTIVE}|inactiv[aoe]|inativ[ao]|(de )?baja"
    r"|cerrad[ao]|closed|fechad[ao]|clausurad[ao]|interditad[ao]|suspendid[ao]|suspended"
    r"|suspens[ao]|cancelad[ao]|cancell?ed|anulad[ao]|(des|in)habilitad[ao]|desa[ck]?tivad[ao]"
    r"|disabled|deleted|eliminad[ao]|bloquead[ao]|blocked|jubilad[ao]|retirad[ao]|retired"
    r"|aposentad[ao]|desligad[ao]|desvinculad[ao]|resigned|renuncio|terminated|unavailable"
    r"|indisponivel|(fuera|fora) de (servicio|servico|uso)|out of (service|order|use)"
    r"|((en|em|under|in) )?(mantenimiento|mantencion|manutencao|maintenance|reparacion|repair"
    r"|remodelacion|renovation|obras|reforma)|((on|de|con|em) )?(leave|licencia|licenca"
    r"|vacaciones|vacation|ferias)|afastad[ao])\b"
)
_ASKS_IF_ACTIVE = re.compile(rf"((is|esta) )?{_ACTIVE}|estado|status|estatus|situacao|situacion")


def inactive_rows(grid: TableGrid, body: Body, unread: dict[int, str]) -> Iterator[Problem]:
    """Warn that such rows were read like the others, and give the setting that drops them."""
    for place, title in unread.items():
        heading = " ".join(plain_words(title))
        rows: dict[str, list[int]] = {}
        for number, row in body.items():
            rows.setdefault(row[place], []).append(number)
        for cell, numbers in rows.items():
            if cell and _says_inactive(grid, heading, cell):
                advice = message(
                    "these rows look inactive or closed, and were read like the others. To leave "
                    "them out, add {setting} to params.yaml.",
                    setting=line_to_add(grid.table, drop={str(title): [cell]}),
                )
                yield Problem(grid.source, advice, tuple(numbers), title, cell)


def _says_inactive(grid: TableGrid, heading: str, cell: str) -> bool:
    answer = {"0": "no", "1": "yes"}.get(cell) or grid.language.yes_no.meaning(cell)
    if _ASKS_IF_ACTIVE.fullmatch(heading) and (answer == "no" or cell == "I"):
        return True
    if _INACTIVE.fullmatch(heading):
        return answer == "yes"
    return bool(_INACTIVE.match(" ".join(plain_words(cell[:100]))))
