import pytest

from minga.ingest.columns import WEEKDAYS, DayReader, cells
from minga.ingest.layouts.dated_days import weekdays_of_dates

WEEK = "Mon Tue Wed Thu Fri"


def days(text, *others):
    return " ".join(DayReader(WEEKDAYS, [text, *others]).read(text) or ())


@pytest.mark.parametrize(
    ("text", "read"),
    [
        *(
            (text, WEEK)
            for text in (
                *("Lunes a Viernes", "de lunes a viernes", "Lun. - Vie.", "L-V", "L a V", "M-F"),
                *("L M X J V", "LMXJV", "L,M,M,J,V", "M T W T F", "Monday through Friday"),
                *(
                    "segunda-feira a sexta-feira",
                    "2ª a 6ª",
                    "2º a 6º feira",
                    "Seg-Sex",
                    "S T Q Q S",
                ),
                *("weekdays", "Días hábiles", "desde el lunes hasta el viernes", "seg à sex"),
            )
        ),
        *(
            (text, "Mon Wed Fri")
            for text in (
                *("Lunes, miércoles y viernes", "Lun-Mié-Vie", "Mon/Wed/Fri", "MWF", "L X V"),
                *("seg, qua e sex", "Mondays, Wednesdays & Fridays", "Fri; Mon; Wed"),
            )
        ),
        ("TTh", "Tue Thu"),
        ("lunes a miércoles y sábados", "Mon Tue Wed Sat"),
        ("Sun to Tue", "Mon Tue Sun"),
        ("todos los martes", "Tue"),
        *((text, "") for text in ("Lunes a Vienes", "Lunes a", "1er lunes", "Lun excepto Mar")),
    ],
)
def test_days(text, read):
    assert days(text) == read


@pytest.mark.parametrize("texts", [["M"], ["L M V"], ["M y J"], ["T"], ["Mar-Jue", "Lun-Mié-Vie"]])
def test_unclear_days_are_refused(texts):
    with pytest.raises(cells.CellError, match="unclear"):
        days(*texts)


def test_other_cells_settle_an_initial():
    assert [days("M", "X"), days("M", "W"), days("T", "Th")] == ["Tue", "Mon", "Tue"]


def test_a_dash_between_two_near_days_is_warned_of(read):
    (warning,) = read(availability="doctor,day,hours\nAna,Tue-Thu,8-9\nLuis,Mon-Fri,8-9").warnings
    assert warning.rows == (2,) and "Tuesday, Wednesday and Thursday" in warning.message


def test_a_misspelled_list_is_not_offered_one_day(refused):
    (problem,) = refused(availability="doctor,day,hours\nAna,Lunse a Viernes,8-9")
    assert "Did you mean" not in problem.message


def test_a_pin_may_list_days(read):
    table = "doctor,day,hours\nAna,Mon to Wed,8-9\nLuis,Mon,8-9"
    pins = read(availability=table, pins="doctor,box,day\nAna,A1,Mon y Wed").hospital.pins
    assert [pin.day for pin in pins] == [0, 2]


@pytest.mark.parametrize(
    "dates",
    [
        ("2027-01-04", "2027-01-05"),
        ("04/01/2027", "05/01/2027"),
        ("1/4/27", "1/5/27"),
        ("Lunes 4/1", "Mar 5/1"),
        ("lunes 4 de enero", "martes, 5 de enero de 2027"),
        ("Jan 4th, 2027", "5-Jan-27"),
    ],
)
def test_the_dates_of_one_week(dates):
    assert list(weekdays_of_dates(dates, WEEKDAYS).values()) == ["Mon", "Tue"]


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        (["2027-01-04", "2027-01-12"], "more than one week"),
        (["Lunes 4/1", "Lunes 11/1"], "more than one week"),
        (["04/01/2027"], "unclear"),
        (["Martes 2027-01-04"], "unclear"),
    ],
)
def test_other_dates_are_refused(dates, cause):
    with pytest.raises(cells.CellError, match=cause):
        weekdays_of_dates(dates, WEEKDAYS)
