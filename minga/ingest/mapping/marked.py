"""Names what is hidden, struck through or damaged in a grid, since it is read like the rest."""

from collections.abc import Collection, Iterator

from minga.errors import Problem
from minga.ingest.advice import line_to_add
from minga.ingest.readers import Grid, has_lost_letter
from minga.params import TableParams
from minga.translation import listing, message, plural


def marked_parts(
    grid: Grid, table: str, settings: TableParams, left_out: Collection[int]
) -> Iterator[Problem]:
    """Warn of each marked part of a grid that the settings do not leave out."""
    filled = {n for n, row in enumerate(grid.rows, 1) if any(row)}.difference(left_out)
    if "hidden" not in settings.skip:
        yield from _hidden(grid, filled, line_to_add(table, skip=[*settings.skip, "hidden"]))
    struck = sorted(filled.intersection(number for number, _ in grid.marks.struck))
    if struck and "struck" not in settings.skip:
        advice = message(
            "text here is struck through, and was read. To leave it out, write {setting} in "
            "params.yaml.",
            setting=line_to_add(table, skip=[*settings.skip, "struck"]),
        )
        yield Problem(grid.source, advice, tuple(struck))
    if repaired := [cell for cell in grid.marks.repaired if cell[0] in filled]:
        texts = list(dict.fromkeys(grid.rows[number - 1][place] for number, place in repaired))
        advice = message(
            "a wrong encoding had damaged this text, which was repaired: {texts}.",
            texts=listing(texts, most=3),
        )
        yield Problem(grid.source, advice, tuple(number for number, _ in repaired))


def _hidden(grid: Grid, filled: set[int], setting: str) -> Iterator[Problem]:
    cure = " " + message(
        "To leave out what is hidden, write {setting} in params.yaml.", setting=setting
    )
    if grid.marks.hidden_sheet:
        yield Problem(grid.source, message("this sheet is hidden, and was read.") + cure)
    if rows := sorted(filled & grid.marks.hidden_rows):
        said = plural(
            len(rows), "this row is hidden, and was read.", "these rows are hidden, and were read."
        )
        yield Problem(grid.source, said + cure, tuple(rows))
    for place in sorted(grid.marks.hidden_places & set(range(len(grid.rows[0]) if filled else 0))):
        if heading := next((row[place] for row in grid.rows if row[place]), None):
            said = message("this column is hidden, and was treated like the others.")
            yield Problem(grid.source, said + cure, column=heading)


def lost_letters(source: str, table: str, heading: str, cells: dict[int, str]) -> Iterator[Problem]:
    """Warn of names from which a wrong encoding has taken a letter: each may split in two."""
    damaged = {name for name in set(cells.values()) if has_lost_letter(name)}
    for number, name in cells.items():
        if name in damaged:
            advice = message(
                "a wrong encoding seems to have damaged this text. Type it again, or give the "
                "right one with {setting} in params.yaml.",
                setting=line_to_add(table, replace={heading: {name: "…"}}),
            )
            yield Problem(source, advice, (number,), heading, name)
