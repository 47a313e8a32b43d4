"""The rows under the headings: those that are no data, and names that are written only once."""

import re
from dataclasses import replace

from minga.errors import InputError, Problem
from minga.files import MAX_CELLS, too_many_cells, unguard
from minga.ingest.advice import lines_to_add
from minga.ingest.findings import Findings
from minga.ingest.layouts.sheet_layout import SheetLayout
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body, Places, filled_rows
from minga.ingest.names import fold
from minga.translation import listing, message

_TOTAL = re.compile(r"(sub|grand?)?-?total(e?s)?(general|(de)?horas|hours|boxes)?:?")
_TOTAL_OF = re.compile(r"(sub)?total(e?s)?\b", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[].*[)\]]|hh?:mm(:ss)?|(h|hrs?|horas|hours)(/\w+)?|min(utos|utes)?|texto?|units?"
    r"|unidad(es)?|bloques|blocks|si/no|yes/no|[-%#]"
)


def read_body(grid: TableGrid, layout: SheetLayout) -> Body:
    """Take the rows of data, each as wide as the headings. Raises InputError."""
    if layout.sections.unclear:
        cure = lines_to_add(grid.table, sections=["{specialty} - {doctor}"])
        *others, last = layout.sections.unclear
        raise InputError([*others, replace(last, message=last.message + " " + cure)])
    titles, width = set(layout.sections.titles), len(layout.titles)
    filled = {n: r for n, r in filled_rows(grid, layout.heading_rows).items() if n not in titles}
    if len(filled) * width > MAX_CELLS:
        raise InputError([Problem(grid.source, too_many_cells(message("the table")))])
    return {n: [*map(unguard, row), *[""] * (width - len(row))] for n, row in filled.items()}


def with_titles_as_columns(
    grid: TableGrid, layout: SheetLayout, body: Body, findings: Findings
) -> SheetLayout:
    """Write what the titles say in the rows under them, in a new column if there is none."""
    titles, places, sections = list(layout.titles), dict(layout.places), layout.sections
    for column, values in sections.cells.items():
        if column not in places:
            places[column] = [len(titles)]
            for row in body.values():
                row.insert(len(titles), "")
            titles.append(column)
        for number, value in values.items():
            body[number][places[column][0]] = body[number][places[column][0]] or value
        advice = message(
            "title rows gave the rows under them their {column}: {names}.",
            column=column,
            names=listing(list(dict.fromkeys(values.values()))),
        )
        findings.warnings.append(Problem(grid.source, advice, tuple(sections.titles)))
    if sections.titles and not sections.cells:
        advice = message("these rows were taken as titles, and were not read.")
        findings.warnings.append(Problem(grid.source, advice, tuple(sections.titles)))
    shifts = layout.shifts
    if sections.gives("day"):
        shifts = [replace(shift, day_places=(places["day"][0],)) for shift in shifts]
    return replace(layout, titles=titles, places=places, shifts=shifts)


def spread_merged_cells(grid: TableGrid, layout: SheetLayout, body: Body) -> None:
    """Copy a cell that is merged across several days, or times, to each of them."""
    places = {column.place for column in layout.days}
    places |= {s.places[0] for s in layout.shifts if s.days and len(s.places) == 1}
    places |= {place for shift in layout.shifts for place, _ in shift.marks}
    for number, span in grid.spans:
        if (row := body.get(number)) and span.start in places:
            for place in places.intersection(span):
                row[place] = row[span.start]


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


def carry_names_down(source: str, body: Body, places: Places, findings: Findings) -> list[int]:
    """Give rows with no doctor the one above, unless they name another specialty. List them."""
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
    return carried
