"""A team's name stands for several people, and merging rows says what is lost."""

import pytest
from ruamel.yaml import YAML

from minga.domain import Pin
from tests.build import SAMPLE

SAN_ISIDRO = SAMPLE.parents[2] / "shared" / "outside" / "san-isidro"
TOP = "doctor,specialty,day,start,end,people\n"
TEAM = TOP + "Eyes,Ojos,Mon,8,12,3\nEyes,Ojos,Tue,8,10,2\nAna,Piel,Mon,8,9,"


def hours(ingested):
    doctors = ingested.hospital.doctors
    return {d.name: sum(len(day.blocks) for day in d.workdays) / 2 for d in doctors}


def test_each_of_a_teams_people_is_a_doctor(read):
    ingested = read(availability=TEAM, doctors=None)
    assert hours(ingested) == {"Ana": 1, "Eyes (1)": 6, "Eyes (2)": 6, "Eyes (3)": 4}
    assert (ingested.warnings, ingested.account.hours_written) == ((), 17)


def test_a_teams_overlapping_rows_add_up_in_any_order(read):
    rows = ["Eyes,Ojos,Mon,8,12,2", "Eyes,Ojos,Mon,9,13,", "Eyes,Ojos,Mon,12,14,"]
    ingested = read(availability=TOP + "\n".join(rows), doctors=None)
    assert hours(ingested) == {"Eyes (1)": 6, "Eyes (2)": 4, "Eyes (3)": 4}
    assert "to 3 at once" in ingested.warnings[0].message
    backwards = read(availability=TOP + "\n".join(rows[::-1]), doctors=None)
    assert backwards.hospital == ingested.hospital


def test_merging_names_who_loses_what_and_its_advice_works(read):
    table = TOP + "Eyes,Ojos,Mon,8,12,1\nEyes,Ojos,Mon,8,12,1\nEyes,Ojos,Mon,9,13,1"
    (warning,) = read(availability=table, doctors=None).warnings
    assert "loses 7 hours: Eyes (12 hours written, 5 kept)" in warning.message
    settings = YAML(typ="safe").load(warning.message.split("`")[1])
    cured = read(settings=settings, availability=table, doctors=None)
    assert (list(hours(cured).values()), cured.warnings) == ([4, 4, 4], ())


def test_the_doctors_table_holds_for_each_member_who_has_no_row(read):
    doctors = "doctor,specialty,role\nEYES,Ojos,resident\neyes (2),Ojos,physician"
    found = read(availability=TEAM, doctors=doctors).hospital.doctors
    assert [d.role for d in found[1:]] == ["resident", "physician", "resident"]


def test_a_teams_pins_go_to_its_members(read):
    pins = "doctor,box,day\nEyes,A2,Tue\nEyes,A1,\nEyes (3),A2,Mon\nEyes,A2,Fri"
    ingested = read(availability=TEAM, doctors=None, pins=pins)
    assert ingested.hospital.pins == (
        Pin("Eyes (1)", "A1", 0),
        Pin("Eyes (1)", "A1", 1),
        Pin("Eyes (2)", "A2", 1),
        Pin("Eyes (3)", "A2", 0),
    )
    assert [(w.file, w.rows) for w in ingested.warnings] == [("pins.csv", (5,))]


def test_todays_box_may_be_given_for_a_team(read):
    table = "doctor,specialty,day,start,end,people,box\nEyes,Ojos,Mon,8,12,2,A1"
    uses = read(availability=table, doctors=None).allocation.uses
    assert [use.doctor for use in uses] == ["Eyes (1)", "Eyes (2)"]


@pytest.mark.parametrize(
    ("row", "advice"),
    [("Eyes (2),Ojos,Fri,8,9,", "as another doctor is"), ("Luis,Ojos,Fri,8,9,0", "1 to 100")],
)
def test_faults_of_teams(refused, row, advice):
    (problem,) = refused(availability=f"{TEAM}\n{row}", doctors=None)
    assert advice in problem.message


@pytest.mark.skipif(not SAN_ISIDRO.exists(), reason="the real timetable is not distributed")
def test_san_isidros_team_is_named_first_and_can_keep_its_hours(read):
    (warning,) = (w for w in read(SAN_ISIDRO).warnings if "merged" in w.message)
    assert "(116 hours written, 27.5 kept)" in warning.message
    settings = YAML(typ="safe").load(warning.message.split("`")[1])
    (team,) = settings["tables"]["availability"]["teams"]
    kept = hours(read(SAN_ISIDRO, settings))
    assert sum(own for name, own in kept.items() if name.startswith(f"{team} (")) == 116
