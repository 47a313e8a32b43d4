"""The rows under the headings: those that are no data, and names that are written only once."""

import re
from collections.abc import Collection

from minga.errors import InputError, Problem
from minga.files import unguard
from minga.ingest.findings import Findings
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body, Places
from minga.ingest.names import fold
from minga.ingest.readers import limits
from minga.translation import message

_TOTAL = re.compile(r"(sub|grand?)?-?total(e?s)?(general|(de)?horas|hours|boxes)?:?")
_TOTAL_OF = re.compile(r"(sub)?total(e?s)?\b", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[].*[)\]]|hh?:mm(:ss)?|(h|hrs?|horas|hours)(/\w+)?|min(utos|utes)?|texto?|units?"
    r"|unidad(es)?|bloques|blocks|si/no|yes/no|[-%#]"
)


def read_body(grid: TableGrid, heading_rows: Collection[int], width: int) -> Body:
    """Take the filled rows under the headings, less repeats of those. Raises InputError."""
    headings = [grid.rows[top - 1] for top in heading_rows]
    filled = {
        number: row
        for number, row in enumerate(grid.rows[max(heading_rows) :], max(heading_rows) + 1)
        if any(row) and row not in headings
    }
    if len(filled) * width > limits.MAX_CELLS:
        raise InputError([Problem(grid.source, limits.too_many_cells(message("the table")))])
    return {n: [*map(unguard, row), *[""] * (width - len(row))] for n, row in filled.items()}


def data_rows(
    source: str, titles: list[str], body: Body, key: int, of_doctors: bool, findings: Findings
) -> Body:
    """Report rows of totals or units, and return the others. `key` is the place of a row's name."""
    kept, first = {}, min(body, default=0)
    for number, row in body.items():
        place = key if row[key] else next(place for place, cell in enumerate(row) if cell)
        if _TOTAL.fullmatch(fold(row[place])) or (of_doctors and _TOTAL_OF.match(row[key])):
            kind = message("totals")
        elif number == first and all(_UNIT.fullmatch(fold(cell)) for cell in row if cell):
            kind = message("units")
        else:
            kept[number] = row
            continue
        advice = message("this looks like a row of {kind}. Delete the row.", kind=kind)
        heading = titles[place] if place < len(titles) else ""
        findings.errors.append(Problem(source, advice, (number,), heading or None, row[place]))
    return kept


def carry_names_down(source: str, body: Body, places: Places, findings: Findings) -> None:
    """Give a row with no doctor the doctor just above, unless it names another specialty."""
    doctor, specialty = places["doctor"][0], places.get("specialty", [])[:1]
    carried = []
    for number, row in body.items():
        above = body.get(number - 1)
        if row[doctor] or not above or not above[doctor]:
            continue
        if all(not row[p] or fold(row[p]) == fold(above[p]) for p in specialty):
            for place in (doctor, *specialty):
                row[place] = row[place] or above[place]
            carried.append(number)
    if carried:
        advice = message("rows with no doctor were read as those of the doctor above.")
        findings.warnings.append(Problem(source, advice, tuple(carried)))
