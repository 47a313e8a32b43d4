"""`minga import` and the receipt, as a data team would use them."""

import io
import shutil

import pytest

from minga import read_hospital
from minga.ingest.importing import edit_params
from minga.params import Params, read_params
from tests.build import SAMPLE
from tests.minga.ingest.sheets import write_book
from tests.minga.ingest.test_mapping import BOTH, shifts
from tests.workspaces import minga, outputs

PARAMS = "# Ours.\nyear:   2027  # Agreed.\n\n# How to read.\ntables: {}\n\n"
PARAMS += "# Last.\nsolver: {effort: quick}\n"
EXPORT = (
    "COD;NOM_PROF;DESC_UNIDAD;DIA_AT;TURNO\n7;Ana;Piel;Lunes;Mañana\n9;Luis;Ojos;Martes;Tarde\n"
)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def root(tmp_path):
    (tmp_path / "w/data/raw").mkdir(parents=True)
    (tmp_path / "w/params.yaml").write_text(PARAMS)
    (tmp_path / "w/data/raw/boxes.csv").write_text("box,corridor\nA1,A\nA2,A\nA3,A")
    return tmp_path / "w"


@pytest.fixture
def bring(root, monkeypatch):
    """Imports files given by name and content. With `answers` there is a terminal."""

    def run(files, *flags, answers=None, into=root):
        for name, content in files.items():
            path = into.with_name(name)
            if isinstance(content, dict):
                sheets = {n: [row.split(",") for row in t.split("\n")] for n, t in content.items()}
                write_book(path, sheets)
            else:
                path.write_bytes(content if isinstance(content, bytes) else content.encode())
        typed = io.StringIO() if answers is None else Terminal("".join(f"{a}\n" for a in answers))
        monkeypatch.setattr("sys.stdin", typed)
        status = minga(into, "import", *(f"../{name}" for name in files), *flags)
        assert typed.read() == "", "an answer was not asked for"
        return status

    return run


def hospital(root):
    return read_hospital(root / "data/raw", read_params(root / "params.yaml"))


@pytest.mark.parametrize(
    "files",
    [
        {"x.csv": "doctor,specialty,day,hours\nAna,Piel,Mon,8-10\nLuis,Ojos,Tue,14-16"},
        {"x.csv": "nama,poli,jam_selesai,jam_mulai,hari\nAna,Piel,10:00,08:00,Senin\n"
         "Luis,Ojos,16:00,14:00,Selasa"},
        {"x.csv": "MEDICO,Área,LUN_H1,LUN_H2,MAR_H1,MAR_H2,VIE_H1,VIE_H2\nAna,Piel,8:00,10:00,,,,\n"
         "Luis,Ojos,,,14:00,16:00,,"},
        {"x.txt": "Arzt\tKlinik\tMontag\tDienstag\nAna\tPiel\t8-10\t\nLuis\tOjos\t\t14-16"},
        {"médicos.csv": "PROF_ID,PROF_NOM,Unidad,Atiende\n1,Ana,Piel,Lunes 8:00 a 10:00\n"
         "2,Luis,Ojos,Martes 14:00 a 16:00"},
        {"x.csv": "Médico,specialty,Mon,Tue\nAna,Piel,8-10,\nLuis,Ojos,,14-16".encode("cp850")},
        {"n.csv": "Staff,Área,Mon\nAna,Piel,8-10", "s.csv": "Titular,Unidad,Tue\nLuis,Ojos,14-16"},
        {"x.xlsx": {"Lunes": "doctor,specialty,hours\nAna,Piel,8-10",
                    "Martes": "doctor,specialty,hours\nLuis,Ojos,14-16", "Notas": "Borrador"}},
        {"x.xlsx": {"Turnos": "doctor,Mon,Tue\nAna,8-10,\nLuis,,14-16",
                    "Planta": "Nombre,Especialidad\nAna,Piel\nLuis,Ojos"}},
    ],
)  # fmt: skip
def test_what_can_be_told_needs_no_terminal(root, bring, files):
    assert bring(files) == 0
    assert shifts(hospital(root)) == BOTH


@pytest.mark.parametrize(
    ("files", "answers"),
    [
        ({"x.csv": EXPORT}, ["early", "8-10", "14:00 a 16:00"]),
        ({"x.csv": "Ana,Piel,Mon,8:00,10:00\nLuis,Ojos,Tue,14:00,16:00"}, [1, 1]),
        ({"x.xlsx": {"Piel": "doctor,Mon\nAna,8-10", "Ojos": "doctor,Tue\nLuis,14-16"}}, ["", 1]),
        ({"x.csv": "doctor,specialty,Mon,Tue\nAna,Piel,8:00 - fin,\nLuis,Ojos,,14-16"}, ["10:00"]),
        ({"x.csv": "doctor,specialty,day,hours\nAna,Piel,2,8-10\nLuis,Ojos,3,14-16"}, [2]),
        (
            {"x.csv": "doctor,specialty,day,hours\nAna,Piel,Lns,8-10\nLuis,Ojos,Tue,14-16\n"
             "Eva,Piel,Mon,a convenir"},
            ["Lunes", "-"],
        ),
    ],
)  # fmt: skip
def test_the_rest_is_asked(root, bring, files, answers):
    assert bring(files, answers=answers) == 0
    assert shifts(hospital(root)) == BOTH


def test_with_no_terminal_the_proposal_is_written_and_the_rest_named(root, bring, capsys):
    assert bring({"x.csv": EXPORT}) == 2
    assert "still to be said: the hours of Mañana and Tarde" in capsys.readouterr().err
    assert read_params(root / "params.yaml").tables.availability.columns["doctor"] == ("NOM_PROF",)
    assert bring({"x.csv": EXPORT}, answers=["8-10", "14-16"]) == 0
    assert shifts(hospital(root)) == BOTH


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("agenda 2027-01.csv", "agenda 2027-02.csv"),
        ("enero.csv", "Febrero.csv"),
        ("a.csv", "a.csv"),
    ],
)
def test_next_months_export_needs_no_answer_and_the_last_is_kept(
    root, bring, capsys, first, second
):
    assert bring({first: EXPORT}, answers=["8-10", "14-16"]) == 0
    assert bring({second: EXPORT.replace("Ana", "Eva")}, answers=[]) == 0
    assert [doctor.name for doctor in hospital(root).doctors] == ["Eva", "Luis"]
    assert (root / "data/replaced/1" / first).read_text("utf-8") == EXPORT
    assert f"Moved {first} to data/replaced/1." in capsys.readouterr().out
    text = (root / "params.yaml").read_text("utf-8")
    assert all(part in text for part in PARAMS.split("tables: {}"))


@pytest.mark.parametrize(
    ("flags", "names", "expected"),
    [
        ((), ("Eva", "Teo"), ["Ana", "Eva", "Luis", "Teo"]),
        ((), ("Ana", "Teo"), ["Ana", "Teo"]),
        (("--add",), ("Ana", "Teo"), ["Ana", "Luis", "Teo"]),
        (("--replace",), ("Eva", "Teo"), ["Eva", "Teo"]),
    ],
)
def test_another_file_joins_or_replaces(root, bring, flags, names, expected):
    assert bring({"norte.csv": EXPORT}, answers=["8-10", "14-16"]) == 0
    other = EXPORT.replace("Ana", names[0]).replace("Luis", names[1])
    assert bring({"sur.csv": other}, *flags) == 0
    assert [doctor.name for doctor in hospital(root).doctors] == expected


def test_a_workbook_that_gains_a_months_sheet_is_read_for_that_month(root, bring):
    text = "doctor,specialty,Mon\n{},Piel,8-10".format
    months = {"Enero": text("Ana"), "Febrero": text("Eva")}
    assert bring({"a.xlsx": months}) == bring({"a.xlsx": months | {"Marzo": text("Teo")}}) == 0
    assert [doctor.name for doctor in hospital(root).doctors] == ["Teo"]


def test_a_constant_stays_with_its_own_file(root, bring):
    assert bring({"a.csv": "doctor,Mon\nAna,8-10"}, answers=[2, "Piel"]) == 0
    assert bring({"b.csv": "doctor,Tue\nLuis,14-16"}, "--add", answers=[2, "Ojos"]) == 0
    assert bring({"a.csv": "doctor,Mon\nAna,8:00-10:00"}, answers=[]) == 0
    assert shifts(hospital(root)) == BOTH


def test_the_sample_makes_way(root, bring):
    shutil.copytree(SAMPLE, root / "data/raw", dirs_exist_ok=True)
    files = {"x.csv": EXPORT, "y.csv": "N_SALA,SECTOR\n1,A\n2,A"}
    assert bring(files, answers=["8-10", "14-16"]) == 0
    assert sorted(path.name for path in (root / "data/raw").iterdir()) == ["x.csv", "y.csv"]
    assert (root / "data/replaced/1/boxes.csv").read_bytes() == (SAMPLE / "boxes.csv").read_bytes()


@pytest.mark.parametrize("files", [{"x.pdf": "%PDF"}, {"x.xlsx": "PK"}, {"x.csv": "a,b\nc,d"}])
def test_a_file_that_cannot_be_used_changes_nothing(root, bring, files):
    assert bring(files) == 2
    assert [path.name for path in (root / "data/raw").iterdir()] == ["boxes.csv"]
    assert (root / "params.yaml").read_text() == PARAMS


@pytest.mark.parametrize(
    "text",
    [
        "",
        "year: 2027 # Kept",
        "{year: 2027, tables: {}}  # Kept\n",
        "tables:  # Kept\r\n  boxes:\r\n    ignore: [a]  # Kept too\r\n"
        "  pins: {ignore: [b]} # Kept\r\n",
        "aliases:\n  days: {}   # Kept\ntables:\n\n# Kept\nyear: 2027\n",
    ],
)
def test_params_yaml_keeps_its_comments_in_any_form(tmp_path, text):
    boxes = {"ignore": ["a"], "keep": {"${x}: #": ["2027-01-01", "yes", "007"]}}
    wanted = Params.model_validate({"tables": {"boxes": boxes}, "aliases": {"days": {"1": "Mon"}}})
    (tmp_path / "p.yaml").write_bytes((edited := edit_params(text, wanted)).encode())
    assert read_params(tmp_path / "p.yaml") == wanted
    assert all(comment in edited for comment in ("# Kept", "# Kept too") if comment in text)


def test_the_receipt(root, capsys):
    (root / "params.yaml").write_text("tables: {availability: {drop: {Tipo: B}}}")
    (root / "data/raw/horarios.csv").write_text(
        "Médico,Especialidad,Lunes,Martes,Tipo,Nota\nAna,Piel,8:10-10:00,8-9 10-11,A,x\n"
        "Eva,Ojos,8-11,,B,\nLuis,Piel,8-9,,A,",
        "utf-8",
    )
    assert minga(root, "check") == 0
    assert capsys.readouterr().out.splitlines()[:-2] == [
        "boxes: boxes.csv (3 rows)",
        "  box, corridor",
        "availability: horarios.csv (2 rows)",
        "  Médico → doctor",
        "  Especialidad → specialty",
        "  Lunes → Mon",
        "  Martes → Tue",
        "  Not read: Nota",
        "",
        "Doctors: 3 written, 2 read",
        "Specialties: 2 written, 1 read",
        "Shifts: 5 written, 4 read",
        "Hours: 7.83 written, 5 read",
        "  less 3, in horarios.csv, row 3: Tipo (tables.availability.drop)",
        "  plus 0.17, from widening shifts to whole blocks",
        "Boxes: 3",
        "",
        "For example, the week of Ana (Piel):",
        "  Monday 08:00–10:00",
        "  Tuesday 08:00–09:00, 10:00–11:00",
        "",
    ]
    (root / "data/raw/horarios.csv").write_text("nothing")
    assert minga(root, "check") == 2
    assert not (root / "data/clean").exists()


@pytest.mark.parametrize("separator", [",", ";"])
def test_the_clean_tables_read_back_as_the_same_hospital(root, separator):
    shutil.copytree(SAMPLE, root / "data/raw", dirs_exist_ok=True)
    with (root / "data/raw/boxes.csv").open("a", encoding="utf-8") as file:
        file.write('"=A;=1+1;,-x",Z\n')
    (root / "params.yaml").write_text(f"csv_separator: '{separator}'")
    assert minga(root, "check") == 0
    assert read_hospital(root / "data/clean") == hospital(root)
    assert f"box{separator}corridor" in (root / "data/clean/boxes.csv").read_text("utf-8")


def test_a_mapping_is_planned_published_and_repaired(bring, tmp_path, capsys, prefect_server):
    assert minga(tmp_path, "init", "new", "--empty") == 0
    root = tmp_path / "new"
    export = EXPORT.replace("TURNO", "${a.b}").replace("Ana", "Ana;Piel;Lunes;Mañana\n8;Eva")
    files = {"n 2027-01.csv": export, "salas.csv": "Sala,Pasillo\n1,A\n2,A\n3,A"}
    assert bring(files, answers=["8-10", "14-16"], into=root) == 0
    params = root / "params.yaml"
    text = params.read_text("utf-8").replace('separator: ","', 'separator: ";"')
    dated = text.replace("    sessions:", "    drop: {COD: 2027-01-01, '#1': x}\n    sessions:")
    params.write_text(dated, "utf-8")
    assert minga(root, "plan") == minga(root, "publish", "2027") == 0
    assert params.read_text("utf-8") == dated.replace("2027-01-01", '"2027-01-01"')
    assert b"Luis,Ojos,Tue,14:00,16:00" in outputs(root)["data/plan/agenda.csv"]
    assert bring({"n 2027-02.csv": export.replace("Martes", "Jueves")}, into=root) == 0
    assert minga(root, "replan") == 0
    assert b"doctor;Luis;Ojos;Thu;added" in outputs(root)["data/report/changes.csv"]


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("doctor,specialty,lunes,mrtes\nAna,Piel,8-10,\nLuis,Ojos,,14-16", None),
        ("doctor,specialty,lunes,mrtes\nAna,Piel,8-10,ask\nLuis,Ojos,,14-16", ["", "-"]),
        ("doctor,specialty,Mon,Second\nAna,Piel,8-10,\nLuis,Ojos,,14-16", [1]),
        ("Name,Specialty,Seen\nDr,Piel,24/7\nAna,Piel,Mon 8AM-10AM\nLuis,Ojos,Tue 2pm-4pm", ["-"]),
        ("doctor,specialty,Mon,Tue\nAna,Piel,8:00-8:00,\nLuis,Ojos,,14-16", ["early", "8-10"]),
    ],
)
def test_unknown_days_hours_in_words_and_empty_ranges_are_settled(root, bring, text, answers):
    assert bring({"doctors list.csv": text}, answers=answers) == 0
    assert shifts(hospital(root)) == BOTH


@pytest.mark.parametrize(
    ("text", "answers", "boxes"),
    [
        ("Andar,Nome da área,Qtd de salas livres\n1,Pele,2\n2,Olhos,1", None,
         [("Olhos", "2"), ("Pele 1", "1"), ("Pele 2", "1")]),
        ("sala,piso,cantidad\nPiel,1,2", [1], [("Piel 1", "1"), ("Piel 2", "1")]),
        ("id,number,floor\n1,G7,1\n2,G8,1", [1], [("G7", "1"), ("G8", "1")]),
        ("room,where\nX,1st floor\nY,Floor 2", None, [("X", "1st floor"), ("Y", "Floor 2")]),
    ],
)  # fmt: skip
def test_lists_of_rooms_are_read_by_count_number_and_floor(root, bring, text, answers, boxes):
    (root / "data/raw/horarios.csv").write_text("doctor,specialty,Mon\nAna,Piel,8-10")
    assert bring({"rooms.csv": text}, "--replace", answers=answers) == 0
    assert [(box.name, box.floor) for box in hospital(root).boxes] == boxes


def test_dated_sessions_are_recognised_and_shown_with_their_dates(bring, capsys):
    rows = [f"Ana,Piel,2027-03-{day:02},8-10" for day in range(1, 20)]
    assert bring({"x.csv": "\n".join(["Staff,specialty,date,hours", *rows])}) == 0
    receipt = capsys.readouterr().out
    assert "Monday 08:00–10:00 (2027-03-08)" in receipt
    assert receipt.count("08:00–10:00") == 14
