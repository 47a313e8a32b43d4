"""A quick pass over an .xlsx workbook's XML, to refuse one that is too large to be loaded."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

from openpyxl.utils.cell import column_index_from_string, range_boundaries

from minga.files import MAX_CELLS, file_error, too_many_cells
from minga.translation import message

STRICT = b"http://purl.oclc.org/ooxml/"
"""How the namespaces of Strict Open XML begin."""

_CHUNK = 1 << 20
_CELL = re.compile(rb"""<(?:\w+:)?c(?=[\s/>])(?:[^<>]*?\sr=["']([A-Z]{1,3})(\d{1,9}))?""")
_FORMULA = re.compile(rb"<(\w+:)?f[ />]")
# openpyxl makes an object of every cell in these ranges while it loads.
_RANGES = re.compile(rb"""(?:mergeCell|hyperlink)\b[^<>]*?\bref=["']([A-Z]+\d+:[A-Z]+\d+)""")


@dataclass
class Survey:
    """What must be known of a workbook before it is loaded."""

    has_formulas: bool = False
    is_strict: bool = False


def survey_workbook(archive: zipfile.ZipFile, path: Path) -> Survey:
    """Stream each part, and raise InputError as soon as the cells pass the limit."""
    survey, earlier, merged = Survey(), 0, 0
    for part in archive.namelist():
        if not part.endswith(".xml") or part.endswith("calcChain.xml"):
            continue
        count = width = height = 0
        for chunk in _whole_tags(archive, part):
            if cells := _CELL.findall(chunk):
                letters, numbers = (set(found) - {b""} for found in zip(*cells, strict=True))
                count += len(cells)
                width = max([width, *(column_index_from_string(a.decode()) for a in letters)])
                height = max([height, *map(int, numbers)])
            if earlier + max(count, width * height) > MAX_CELLS:
                what = message("with sheet {title}, the workbook", title=_title(archive, part))
                raise file_error(path, too_many_cells(what))
            if b"mergeCell" in chunk or b"hyperlink" in chunk:
                merged += sum(_area(found.decode()) for found in _RANGES.findall(chunk))
            if merged > MAX_CELLS:
                raise file_error(path, too_many_cells(message("what is merged")))
            survey.has_formulas = survey.has_formulas or bool(_FORMULA.search(chunk))
            survey.is_strict |= part.endswith("workbook.xml") and STRICT in chunk
        earlier += max(count, width * height)
    return survey


def _whole_tags(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """Yield a part in chunks that cut no tag in two."""
    rest = b""
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK):
            before, mark, after = chunk.rpartition(b"<")
            yield rest + (before if mark else after)
            rest = mark + after if mark else b""
    yield rest


def _area(cells: str) -> int:
    left, top, right, bottom = (edge or 0 for edge in range_boundaries(cells))
    return abs((right - left + 1) * (bottom - top + 1))


def _title(archive: zipfile.ZipFile, part: str) -> str:
    """Find the name of the sheet that a part holds. The part's own name stands in for it."""
    file = PurePosixPath(part)
    try:
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    except KeyError:
        return file.stem
    ids = [link.get("Id") for link in links if link.get("Target", "").endswith(f"/{file.name}")]
    sheets = (s for s in book.iterfind(".//{*}sheet") if any(i in s.attrib.values() for i in ids))
    return next((sheet.get("name", "") for sheet in sheets), file.stem)
