"""The steps of a mapping that work cell by cell: splitting cells, and replacing values."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache

from minga.errors import Problem
from minga.files import tidy
from minga.ingest.mapping.patterns import fill, first_match, fixed_text, match, names_in
from minga.ingest.mapping.sheet import Sheet
from minga.ingest.names import fold
from minga.translation import message


def split_cells(sheet: Sheet) -> Iterator[Problem]:
    """Take apart the cells of the columns in `split`. Yields an error for each that will not."""
    for name, patterns in sorted(sheet.settings.split.items()):
        for column in sheet.find(name, "split"):
            for part in (part for pattern in patterns for part in names_in(pattern)):
                sheet.part(part).title = f"{column.title} {{{part}}}"
            for number, cell in list(column.cells.items()):
                if (parts := first_match(patterns, cell)) is None:
                    advice = message(
                        "this cell matches no pattern of tables.{table}.split. Add one for it.",
                        table=sheet.table,
                    )
                    yield Problem(sheet.grid.source, advice, (number,), column.title, cell)
                for part, text in (parts or {}).items():
                    sheet.part(part).put(number, text)


def replace_values(sheet: Sheet) -> None:
    """Replace the cells that `replace` names. The empty text stands for an empty cell."""
    for name, pairs in sorted(sheet.settings.replace.items(), reverse=True):
        replacement = cache(_replacer(pairs))
        for column in sheet.find(name, "replace"):
            for number in sheet.numbers if "" in pairs else list(column.cells):
                column.put(number, replacement(column.cells.get(number, "")))


def _replacer(pairs: Mapping[str, str]) -> Callable[[str], str]:
    """Make what replaces one cell: by its exact value, or else by the most particular pattern."""
    exact = {fold(old): new for old, new in sorted(pairs.items())}
    patterns = sorted(
        (old for old in pairs if fixed_text(old) != old), key=lambda p: (-len(fixed_text(p)), p)
    )

    def replacement(text: str) -> str:
        if fold(text) in exact:
            return tidy(exact[fold(text)])
        for pattern in patterns:
            if (parts := match(pattern, text)) is not None:
                return tidy(fill(pairs[pattern], parts))
        return text

    return replacement
