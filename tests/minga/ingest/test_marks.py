"""What is hidden, struck through or damaged, in each format of workbook."""

import zipfile
from datetime import time

import openpyxl
import pytest
import xlsxwriter
import xlwt

from minga.errors import InputError
from minga.files import read_csv_rows
from minga.ingest.readers.excel import read_sheets, xlsx
from tests.minga.ingest.sheets import write

ROWS = [
    ["doctor", "Mon", "Tue", "Wed"],
    ["Ana", "8-10", "8-9 11-12", "8-9"],  # Tuesday's first range is struck, Wednesday is hidden.
    ["Eva", "8-10"],  # Hidden.
    ["Teo", "8-10"],  # The name is struck.
    ["Luis", "8-9", "9-10"],  # Monday is struck.
]
STRUCK = [(3, 0), (4, 1)]
DOCTORS = "doctor,specialty\nAna,Piel\nEva,Piel\nTeo,Piel\nLuis,Piel"


def marked_xlsx(path):
    with xlsxwriter.Workbook(path) as book:
        sheet, strike = book.add_worksheet(), book.add_format({"font_strikeout": True})
        for r, row in enumerate(ROWS):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, strike if (r, c) in STRUCK else None)
        sheet.write_rich_string(1, 2, strike, "8-9", " 11-12")
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column(3, 3, options={"hidden": True})


def marked_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Hoja1", cell_overwrite_ok=True)
    for r, row in enumerate(ROWS):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, xlwt.easyxf(f"font: struck_out {(r, c) in STRUCK}"))
    runs = [("8-9", xlwt.easyfont("struck_out on")), (" 11-12", xlwt.easyfont())]
    sheet.write_rich_text(1, 2, runs)
    sheet.row(2).hidden = sheet.col(3).hidden = True
    book.save(str(path))


def write_ods(path, table):
    names = ("office", "style", "table", "text")
    spaces = (f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in names)
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr(
            "content.xml",
            f"<office:document-content {' '.join(spaces)}><office:automatic-styles>"
            '<style:style style:name="s"><style:text-properties '
            'style:text-line-through-style="solid"/></style:style></office:automatic-styles>'
            f'<office:body><office:spreadsheet><table:table table:name="Hoja1">{table}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )


def ods_cell(text, attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def ods_row(cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def marked_ods(path):
    hidden = 'table:visibility="collapse"'
    rows = (
        ods_row(
            (
                ods_cell(cell, 'table:style-name="s"' * ((r, c) in STRUCK))
                for c, cell in enumerate(row)
            ),
            hidden * (r == 2),
        )
        for r, row in enumerate(ROWS)
    )
    part = '<text:span text:style-name="s">8-9</text:span><text:s/>11-12'
    columns = (
        f'<table:table-column table:number-columns-repeated="3"/><table:table-column {hidden}/>'
    )
    write_ods(path, columns + "".join(rows).replace("8-9 11-12", part))


@pytest.fixture(params=[marked_xlsx, marked_xls, marked_ods])
def marked(request, folder):
    path = folder(availability=None, doctors=DOCTORS)
    request.param(path / request.param.__name__.replace("marked_", "availability."))
    return path


def test_what_is_hidden_or_struck_is_read_and_named(read, marked):
    ingested = read(marked)
    assert ingested.account.hours_read == 11
    assert [(w.rows, w.column, w.message.partition(".")[0]) for w in ingested.warnings] == [
        ((), "Wed", "this column is hidden, and was treated like the others"),
        ((2, 4, 5), None, "text here is struck through, and was read"),
        ((3,), None, "this row is hidden, and was read"),
    ]


def test_skip_leaves_it_out(read, marked):
    ingested = read(marked, {"tables": {"availability": {"skip": ["hidden", "struck"]}}})
    assert {d.name: [day.blocks for day in d.workdays] for d in ingested.hospital.doctors} == {
        "Ana": [(16, 17, 18, 19), (22, 23)],
        "Luis": [(18, 19)],
    }
    assert not any("was read" in warning.message for warning in ingested.warnings)


def test_a_hidden_sheet_is_named_or_skipped(read, folder):
    path = folder(availability=None)
    with xlsxwriter.Workbook(path / "availability.xlsx") as book:
        for name, rows in (("Ana", ["Ana", "8-9"]), ("Luis", ["Luis", "8-9"])):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["doctor", "Mon"])
            sheet.write_row(1, 0, rows)
        sheet.hide()
    (warning,) = read(path, {"tables": {"availability": {"sheets": "*"}}}).warnings
    assert str(warning).startswith("availability.xlsx, sheet Luis: this sheet is hidden")
    skipped = read(path, {"tables": {"availability": {"skip": "hidden"}}})
    assert [doctor.name for doctor in skipped.hospital.doctors] == ["Ana"]


def test_ods_cells_read_as_they_look_and_empty_repeats_cost_nothing(tmp_path):
    first = [
        ods_cell("Ana<text:line-break/>Soto", 'table:number-rows-spanned="2"'),
        ods_cell("8:30 AM", 'office:time-value="PT08H30M00S"'),
        ods_cell("007", 'office:value="7"'),
        ods_cell("1,3", 'office:value="1.25"'),
        '<table:table-cell table:number-columns-repeated="16000"/>',
    ]
    second = [
        "<table:covered-table-cell/>",
        ods_cell("x", 'table:number-columns-repeated="2"'),
        "<table:table-cell><office:annotation><text:p>Note</text:p></office:annotation>"
        "</table:table-cell>",
    ]
    empty = ods_row(["<table:table-cell/>"], 'table:number-rows-repeated="1000000"')
    write_ods(tmp_path / "a.ods", ods_row(first) + ods_row(second) + empty)
    (sheet,) = read_sheets(tmp_path / "a.ods")
    assert sheet.rows == [["Ana Soto", "08:30", "007", "1.25"], ["Ana Soto", "x", "x", ""]]


def test_an_ods_sheet_of_repeats_is_refused_before_it_is_built(tmp_path):
    cell = ods_cell("x", 'table:number-columns-repeated="16000"')
    write_ods(tmp_path / "a.ods", ods_row([cell], 'table:number-rows-repeated="1000000"'))
    with pytest.raises(InputError, match="sheet Hoja1, the workbook spans more than 5,000,000"):
        read_sheets(tmp_path / "a.ods")


def test_a_workbook_past_the_limit_is_refused_before_it_is_loaded(tmp_path, monkeypatch):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet("Norte").write(2999, 999, "3,000,000 cells")
        book.add_worksheet("Sur").write(2999, 999, "and as many again")
    monkeypatch.delattr(xlsx, "load_workbook")
    with pytest.raises(InputError, match="with sheet Sur, the workbook spans more than"):
        read_sheets(tmp_path / "a.xlsx")


def test_a_strict_workbook_is_read(read, folder, tmp_path):
    book = openpyxl.Workbook(iso_dates=True)
    book.active.append(["doctor", "day", "start", "end"])
    book.active.append(["Ana", "Mon", time(8), time(10)])
    book.active.append(["Luis", "Tue", time(9), time(10)])
    book.save(tmp_path / "usual.xlsx")
    path = folder(availability=None)
    with (
        zipfile.ZipFile(tmp_path / "usual.xlsx") as usual,
        zipfile.ZipFile(path / "availability.xlsx", "w") as strict,
    ):
        for name in usual.namelist():
            text = usual.read(name).decode().replace("09:00:00", "08:59:59.99999999999720")
            for part in ("spreadsheetml", "officeDocument", "drawingml"):
                text = text.replace(
                    f"schemas.openxmlformats.org/{part}/2006", f"purl.oclc.org/ooxml/{part}"
                )
            strict.writestr(name, text)
    assert read(path) == read()


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".xls"])
@pytest.mark.parametrize("name", ["CARDIOLOGÍA", "Cardiología", "NIÑOS", "ÁREA MÉDICA", "Ó–à x"])
def test_damaged_accents_are_repaired_and_named(read, folder, suffix, name):
    damaged = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in name.encode())
    path = folder(doctors=None)
    write(path / f"doctors{suffix}", [["doctor", "specialty"], ["Ana", name], ["Luis", damaged]])
    ingested = read(path)
    assert [specialty.name for specialty in ingested.hospital.specialties] == [name]
    assert [(w.rows, "repaired" in w.message) for w in ingested.warnings] == [((3,), True)]


@pytest.mark.parametrize(
    ("name", "is_named"),
    [("CARDIOLOGÃA", True), ("Cardiolog?a", True), ("SÃO JOÃO", False), ("MÃE E IRMÃS", False)],
)
def test_a_lost_letter_is_named(read, name, is_named):
    warnings = read(doctors=f"doctor,specialty\nAna,Piel\nLuis,{name}").warnings
    assert [(w.rows, w.column) for w in warnings] == [((3,), "specialty")] * is_named


def test_every_character_of_cp1252_is_read(tmp_path):
    characters = bytes(range(0x80, 0x100)).decode("cp1252", "ignore").replace("\xad", "")
    for text in (
        *(f"Sala {character} 2" for character in characters.replace("\xa0", "")),
        *(
            "Pre–op",
            "Pre—op",
            "dell’Acqua",
            "dell’orto",
            "Soto†",
            "Žižek",
            "cœur",
            "••••",
            "“IRMÃ”",
        ),
    ):
        (tmp_path / "a.csv").write_bytes(text.encode("cp1252"))
        assert read_csv_rows(tmp_path / "a.csv", bool) == [[text]]
