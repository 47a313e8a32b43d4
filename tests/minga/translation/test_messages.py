import json
import pickle

from minga.errors import InputError, NoPlanError, Problem, UsageError
from minga.translation import (
    Message,
    Translator,
    day_name,
    listing,
    message,
    restore_messages,
    store_messages,
)

SPANISH = Translator("es")
DAYS = listing([day_name(0), "{Monday}", day_name(2)]) + "."
PROBLEM = Problem("boxes.csv", DAYS, (2, 3), "box", "Monday")
IN_SPANISH = "boxes.csv, filas 2, 3, columna box, valor 'Monday': lunes, {Monday} y miércoles."


def test_a_message_is_its_english_text():
    assert DAYS == "Monday, {Monday} and Wednesday."
    assert json.dumps(DAYS) == '"Monday, {Monday} and Wednesday."'
    assert {type(str(thing)) for thing in (DAYS, PROBLEM, UsageError(DAYS))} == {str}


def test_messages_are_translated_and_plain_text_is_not():
    assert SPANISH.render(PROBLEM) == IN_SPANISH
    assert SPANISH.render("Monday") == "Monday"


def test_errors_stay_translatable_through_pickling():
    errors = InputError([PROBLEM]), UsageError(DAYS), NoPlanError([DAYS], True), ValueError(DAYS)
    for error in pickle.loads(pickle.dumps(errors)):
        assert "lunes, {Monday} y miércoles." in SPANISH.render(error)
        assert DAYS in str(error)


def test_messages_stay_translatable_through_json():
    stored = json.loads(json.dumps(store_messages((PROBLEM,))))
    plain = Problem("boxes.csv", str(DAYS), (2, 3), "box", "Monday")
    assert SPANISH.render(restore_messages((plain,), stored)[0]) == IN_SPANISH


def test_a_phrase_of_another_version_stays_english():
    assert SPANISH.render(Message("gone by {day}", {"day": day_name(0)})) == "gone by lunes"


def test_only_formatted_figures_take_the_languages_punctuation():
    text = message("{a} {b:,} {c:number} {d:share} {e:gap}", a=0.5, b=12000, c=1.5, d=0.125, e=0.01)
    assert text == "0.5 12,000 1.5 12.5% 1.00%"
    assert SPANISH.render(text) == "0.5 12.000 1,5 12,5% 1,00%"
