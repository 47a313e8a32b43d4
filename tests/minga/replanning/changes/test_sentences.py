from dataclasses import replace

from minga.domain import Draft, Pin, Preassignment, Seat, Specialty, Week
from minga.params import Params
from minga.replanning.changes import Arrangement, compare
from minga.replanning.changes.inputs import compare_inputs, compare_params
from minga.replanning.changes.listing import as_data
from minga.replanning.changes.notices import list_notices
from minga.translation import Translator
from tests.build import MON, box, doctor, hospital

SPANISH = Translator("es")
CLINIC = hospital([doctor("{Ana}", "Cardio", [16])], [box("A1"), box("A2")])


def arranged(seats, owner="Cardio", clinic=CLINIC):
    owners = Preassignment({"A1": ("Cardio",), "A2": (owner,)})
    return Arrangement.of(clinic, Draft(owners, tuple(seats), "highs"))


def test_only_the_message_of_a_notice_is_translated():
    before = [Seat("{Ana}", day, "A1", (16,)) for day in (0, 1, 2)]
    after = [
        Seat("{Ana}", 0, "A2", (16,)),
        Seat("{Ana}", 1, None, (), (16,), (17,)),
        Seat("{Ana}", 5, "A1", (16,)),
    ]
    changes = compare(arranged(before), arranged(after, "Uro"))
    notices = list_notices(changes, SPANISH)
    assert [notice[:-1] for notice in notices] == [notice[:-1] for notice in list_notices(changes)]
    assert [notice.message for notice in notices] == [
        "{Ana} pasa del box A1 al box A2 los lunes, en el mismo horario.",
        "{Ana} tiene un nuevo horario los martes: 08:00–08:30 procedimientos, 08:30–09:00 sin box "
        "(antes: 08:00–08:30 en el box A1).",
        "{Ana} ya no trabaja los miércoles (antes: 08:00–08:30 en el box A1).",
        "{Ana} ahora trabaja los sábados: 08:00–08:30 en el box A1.",
        "Para la jefatura de Cardio: El box A2 pasa de Cardio a Uro.",
        "Para la jefatura de Uro: El box A2 pasa de Cardio a Uro.",
    ]


def test_every_change_of_the_inputs_has_a_spanish_sentence():
    later = hospital(
        [doctor("{Ana}", "Cardio", *[[16]] * 7, closed=[16]), doctor("Cy", "Uro", [16])],
        [box("A1", only_for=("Cardio",)), box("B1")],
        [Specialty("Cardio", exclusive=True)],
        [("apart", "Cardio", "Uro")],
        [Pin("Cy", "B1", MON)],
    )
    later = replace(later, week=Week(end=38))
    changes = compare_inputs(CLINIC, later) + compare_inputs(later, CLINIC)
    sentences = [change.sentence(SPANISH) for change in changes]
    assert [change.sentence(Translator("en")) for change in changes] == list(map(str, changes))
    assert not set(sentences) & set(map(str, changes))
    assert "Se quitó la asignación fija de Cy al box B1 los lunes." in sentences
    assert "Cambió la especialidad Cardio: exclusive no → sí." in sentences
    listed = as_data(compare(arranged([]), arranged([], clinic=later)), ())["inputs"]
    assert {tuple(change) for change in listed} == {("subject", "name", "change", "differences")}


def test_an_alias_that_comes_or_goes_is_one_difference():
    plain, aliased = Params(), Params(aliases={"days": {"L": "Mon"}})
    assert list(map(str, compare_params(plain, aliased))) == ["aliases.days.L none → Mon"]
    assert list(map(str, compare_params(aliased, plain))) == ["aliases.days.L Mon → none"]
