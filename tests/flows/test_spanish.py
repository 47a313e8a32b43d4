"""With `language: es`, people read Spanish and programs still read English."""

import json

import pytest

from minga.flows.language import workspace_translator
from minga.flows.messages import WARNINGS
from tests.workspaces import edit, minga, shell

OFF_GRID = "los horarios que no calzan con bloques de 30 minutos se ampliaron"


def said(capsys, root, *command, status=0):
    capsys.readouterr()
    assert minga(root, *command) == status
    return "".join(capsys.readouterr())


def in_spanish(root, more=""):
    (root / "params.yaml").write_text(f"language: es\n{more}")


@pytest.mark.parametrize(
    ("content", "language"),
    [
        (b"language: es\nyear: soon", "es"),
        (b"language: 'es'  # Spanish\r\nweek: [", "es"),
        (b"# a\xf1o\nlanguage: es", "es"),
        (b"language: [es]", "en"),
        (b"- es", "en"),
    ],
)
def test_the_language_is_read_despite_other_faults(tmp_path, content, language):
    (tmp_path / "params.yaml").write_bytes(content)
    assert workspace_translator(tmp_path).language == language


def test_errors_in_settings_and_tables(unplanned, capsys):
    in_spanish(unplanned, "yeer: 1\nsolver: {effort: max, target_gap: 2}\nweek: {end: '07:00'}")
    edit(unplanned / "data/raw/availability.csv", "Beto,Mon,09:00", "Beto,Mon,14:00")
    edit(unplanned / "data/raw/availability.csv", "Cata,Tue", "Cata,Martez")
    text = said(capsys, unplanned, "check", status=2)
    for expected in (
        "yeer no es un parámetro. ¿Quiso decir year?",
        "valor 'max': solver.effort: El valor debe ser 'quick', 'normal' o 'thorough'.",
        "solver.target_gap: El valor debe ser menor o igual que 1.",
        "week: start debe ser anterior a end.",
        "fila 4, columna end, valor '13:00': el término debe ser posterior al inicio.",
        "valor 'Martez': escriba una de estas opciones: Mon, ",
    ):
        assert expected in text


def test_warnings_in_the_terminal_and_in_their_file(unplanned, capsys):
    in_spanish(unplanned)
    edit(unplanned / "data/raw/availability.csv", "Beto,Mon,09:00", "Beto,Mon,09:10")
    text = said(capsys, unplanned, "check")
    assert f"Advertencia: availability.csv, fila 4: {OFF_GRID}" in text
    assert "Las tablas y los parámetros son válidos." in text
    assert OFF_GRID in (unplanned / WARNINGS).read_text("utf-8")


def test_progress_lines(unplanned):
    in_spanish(unplanned)
    assert "Se leyeron 3 profesionales y 3 boxes" in shell(unplanned, "minga", "check").stderr


def test_no_plan_with_its_remedies(planned, capsys):
    in_spanish(planned)
    edit(
        planned / "data/raw/availability.csv", "Cata,Tue", "Dora,Mon,09:00,10:00,Urología\nCata,Tue"
    )
    text = said(capsys, planned, "plan", status=3)
    assert "No existe ningún plan." in text
    assert "lunes 09:00–10:00: Ana, Beto, Cata y Dora (Cardiología y Urología) son 4" in text
    assert "  - Abra 1 box más en " in text


def test_violations(planned, capsys):
    in_spanish(planned)
    edit(planned / "data/raw/availability.csv", "Ana,Tue,08:00,10:00", "Ana,Tue,08:00,09:00")
    text = said(capsys, planned, "verify", status=4)
    assert "El plan no pasó la verificación, con 1 infracción:" in text
    assert "Ana tiene agenda, pero no disponibilidad, el martes 09:00–10:00." in text
    assert "Reglas infringidas: availability." in text


def test_another_language_reruns_no_solver_yet_reaches_notes_and_warnings(planned, capsys):
    """The repair notes the new box's owner, and ingest warns of the odd time, both in English."""
    said(capsys, planned, "publish", "first")
    edit(planned / "data/raw/boxes.csv", "B1,B", "B1,B\nB2,B")
    edit(planned / "data/raw/availability.csv", "Beto,Mon,09:00", "Beto,Mon,09:10")
    assert "Note: Boxes that had no owner went: B2 to " in said(capsys, planned, "replan")
    solved = [*planned.glob("data/stages/corridors/*"), *planned.glob("data/stages/agenda/*")]
    written = [path.stat().st_mtime_ns for path in solved]
    summary = json.loads((planned / "data/report/summary.json").read_bytes())

    in_spanish(planned)
    text = said(capsys, planned, "replan")
    note = "Los boxes que no tenían especialidad titular se asignaron así: B2 a "
    assert "Plan verificado: 3 profesionales, 4 boxes, 16 horas de consulta" in text
    assert f"Nota: {note}" in text
    page = (planned / "data/report/report.html").read_text("utf-8")
    assert note in page and OFF_GRID in page
    assert solved and [path.stat().st_mtime_ns for path in solved] == written
    now = json.loads((planned / "data/report/summary.json").read_bytes())
    assert (now["notes"], now["warnings"]) == (summary["notes"], summary["warnings"])
