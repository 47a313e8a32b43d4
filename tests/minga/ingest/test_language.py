import pytest

from minga.domain import Pin
from minga.errors import InputError
from tests.build import SAMPLE

OUTSIDE = SAMPLE.parents[2] / "shared" / "outside"
INDONESIAN = {
    "aliases": {
        "tables": {"jadwal": "availability"},
        "headings": {
            "nama": "doctor",
            "poli": "especialidad",
            "hari": "day",
            "jam_mulai": "start",
            "jam_selesai": "end",
        },
        "days": dict(
            zip(
                ["Senin", "Selasa", "Rabu", "Kamis", "Jumat", "Sabtu"],
                ["Mon", "Tuesday", "Wed", "Thu", "Fri", "Sat"],
                strict=True,
            )
        ),
        "roles": {"perawat": "non_medical"},
        "yes_no": {"ya": "yes", "tidak": "no"},
    }
}


@pytest.mark.parametrize(
    "jadwal",
    [
        "NAMA;Hari;Jam mulai;jam_selesai;procedures\nAna;SENIN;8;10;Ya\nLuis;selasa;9;10;ya",
        "nama,Senin,Selasa\nAna,08.00 - 10.00,tidak\nLuis,-,09.00 - 10.00",
        "nama,Senin 8:00,Senin 9:00,Selasa 9:00\nAna,ya,ya,tidak\nLuis,,,ya",
    ],
)
def test_aliases_give_the_hospital_of_the_clean_tables(read, jadwal):
    doctors = "doctor,specialty,role\nAna,Piel,{}\nLuis,Piel,"
    theirs = {"availability": None, "Jadwal": jadwal, "doctors": doctors.format("Perawat")}
    assert read(settings=INDONESIAN, **theirs) == read(doctors=doctors.format("non_medical"))


@pytest.mark.parametrize(
    ("aliases", "advice"),
    [
        ({"headings": {"nama": "docter"}}, "aliases.headings.nama: .* Did you mean doctor"),
        ({"days": {"Senin": "Mon", "SENIN": "Tue"}}, "already stands for Mon"),
        ({"days": {" ": "Mon"}}, "needs a letter"),
    ],
)
def test_wrong_aliases(read, aliases, advice):
    with pytest.raises(InputError, match=advice):
        read(settings={"aliases": aliases})


def test_unknown_words_suggest_the_nearest(refused):
    (day,) = refused(availability="doctor,day,start,end\nAna,Miercols,8,9")
    (heading,) = refused(boxes="box,pasilo\nA1,A")
    assert day.message.endswith("Did you mean miércoles?")
    assert heading.message.endswith("Did you mean pasillo?")


def test_names_pasted_from_a_plan_lose_their_guard(read):
    hospital = read(boxes="box,corridor\n=A1,A", pins="doctor,box\nAna,'=A1").hospital
    assert hospital.pins == (Pin("Ana", "=A1", 0),)


@pytest.mark.skipif(not OUTSIDE.exists(), reason="the real timetables are not distributed")
@pytest.mark.parametrize(
    ("name", "settings", "doctors"), [("manado", INDONESIAN, 69), ("taiwan", {}, 67)]
)
def test_real_timetables(read, name, settings, doctors):
    table = (OUTSIDE / f"{name}.csv").read_bytes()
    assert (
        len(read(settings=settings, availability=table, doctors=None).hospital.doctors) == doctors
    )
