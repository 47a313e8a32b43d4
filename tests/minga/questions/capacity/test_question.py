"""How few boxes do, on hospitals small enough to work out by hand. Block 16 is 08:00."""

import pickle
from dataclasses import replace
from datetime import date

import pytest

import minga
from minga import Absence, Closure, DayChange, Interruptions, Peak, Pin, Specialty
from minga.questions.capacity import Trials, find_capacity
from tests.build import MON, box, dated, doctor, hospital

STILL = minga.Params(capacity={"flex_minutes": 0})


def boxes(names):
    return [box(name) for name in names.split()]


def at_once(count, blocks=range(16, 20), specialty="Eye"):
    return [doctor(f"{specialty}{n}", specialty, blocks) for n in range(count)]


def test_the_setup_sets_the_peak_and_one_short_move_saves_a_box():
    # Ana holds her box until 10:30, and Bea starts at 10:00. Ana cannot start before 08:00.
    staff = [doctor("Ana", "Eye", range(16, 20)), doctor("Bea", "Eye", range(20, 24))]
    found = minga.capacity(hospital(staff, boxes("A1 A2 A3")))
    assert (found.fewest.boxes, found.bound, found.peaks) == (2, 2, (Peak(MON, (20,), 2),))
    assert [(use.needed, use.held) for use in found.fewest.use[3:6]] == [(1, 1), (1, 2), (1, 1)]
    (step,) = found.levelled
    assert (step.boxes, step.changes, step.changes_bound) == (1, (DayChange("Bea", MON, 30),), 1)
    staff[1] = replace(staff[1], fixed_hours=True)
    found = minga.capacity(hospital(staff, boxes("A1 A2")))
    assert (found.fewest.close, found.levelled, found.levelled_bound) == ((), (), 2)


def test_the_burden_is_spread_over_doctors_and_specialties():
    # On each of two days, either of two doctors could move by half an hour.
    early, late = range(18, 22), range(22, 26)
    staff = [doctor("Ana", "Eye", early, early), doctor("Bea", "Skin", late, late)]
    (step,) = minga.capacity(hospital(staff, boxes("A1 A2"))).levelled
    assert sorted((c.doctor, c.minutes) for c in step.changes) == [("Ana", -30), ("Bea", 30)]


def test_whole_corridors_come_free_first_and_then_the_box_that_match_misses_least():
    site = hospital(at_once(3), boxes("A1 A2 A3 B1 C1 C2"))
    assert minga.capacity(site, STILL).fewest.corridors == ("B", "C")
    # Either box seats everyone, but Eye's gives four blocks at home, and Skin's two.
    owned = [box("A1", owners=("Skin",)), box("A2", owners=("Eye",))]
    site = hospital([*at_once(1), *at_once(1, [24, 25], "Skin")], owned)
    assert minga.capacity(site, STILL).fewest.close == ("A1",)


def test_a_corridor_stays_open_where_two_must_be_apart_and_a_pinned_box_stays():
    staff = [*at_once(1), *at_once(1, specialty="Lung")]
    site = hospital(staff, boxes("A1 A2 B1 B2"), relations=[("apart", "Eye", "Lung")])
    site = replace(site, specialties=(Specialty("Eye", 1), Specialty("Lung", 1)))
    own_limits = STILL.model_copy(update={"quotas": minga.params.QuotaParams(min_boxes=0)})
    fewest = minga.capacity(replace(site, pins=(Pin("Eye0", "A2", MON),)), own_limits).fewest
    assert (fewest.boxes, fewest.corridors, fewest.close[0]) == (2, (), "A1")


def test_spare_boxes_stay_open_and_empty():
    params = minga.Params(capacity={"flex_minutes": 0, "spare_boxes": 1})
    found = minga.capacity(hospital(at_once(2), boxes("A1 A2 A3 B1")), params)
    fewest = found.fewest
    assert (fewest.boxes, found.bound, fewest.close, len(fewest.spare)) == (3, 3, ("B1",), 1)
    assert fewest.spare[0] not in {seat.box for seat in fewest.draft.agenda}
    found = minga.capacity(hospital(at_once(2), boxes("A1 A2")), params)
    assert (found.fewest, found.bound, found.lacking) == (None, 3, 1)


def test_a_hospital_with_no_plan_is_told_what_it_lacks_and_what_would_do_instead():
    site = hospital([*at_once(2), *at_once(2, range(20, 24), "Skin")], boxes("A1 A2"))
    found = minga.capacity(site)
    assert (found.today, found.fewest, found.bound, found.lacking) == (None, None, 4, 2)
    assert [(step.boxes, len(step.changes)) for step in found.levelled] == [(2, 2)]


def test_an_obstacle_that_no_box_would_lift_is_explained_as_for_a_plan():
    pins = [Pin("Eye0", "A1", MON), Pin("Eye1", "A1", MON)]
    with pytest.raises(minga.NoPlanError, match="Unpin"):
        minga.capacity(hospital(at_once(2), boxes("A1 A2"), pins=pins))


def test_only_rows_that_meet_set_a_peak():
    rows = {"Odd": "odd", "Even": "even", "Fifth": "5th"}
    staff = [dated(name, (MON, [16, 17], weeks)) for name, weeks in rows.items()]
    found = minga.capacity(hospital(staff, boxes("A1 A2 A3")), STILL)
    (peak,) = found.peaks
    assert (found.fewest.boxes, found.bound, peak.boxes) == (2, 2, 2)
    assert [when.month for when in peak.dates] == [3, 5, 8, 11]  # 2027's fifth Mondays.


def test_a_closure_needs_a_box_to_go_to_unless_someone_is_away():
    march, june = date(2027, 3, 1), date(2027, 6, 7)
    closures = (Closure("A1", march, march), Closure("A2", june, june), Closure("A3", june, june))
    site = hospital(at_once(1), boxes("A1 A2 A3"))
    found = minga.capacity(replace(site, interruptions=Interruptions((), closures)), STILL)
    assert (found.fewest.boxes, found.bound) == (2, 2)
    assert "A1" not in found.fewest.close
    away = Interruptions((Absence("Eye0", june, june),), closures)
    fewest = minga.capacity(replace(site, interruptions=away), STILL).fewest
    assert (fewest.boxes, fewest.close[0]) == (1, "A1")


def test_only_a_specialtys_own_min_boxes_counts_and_any_runner_gives_the_same(tmp_path):
    tables = {
        "availability": "doctor,day,start,end,specialty\nAna,Mon,8:00,9:00,Eye\n"
        "Bea,Tue,8:00,9:00,Skin\nCarl,Wed,8:00,9:00,Lung\n",
        "boxes": "box,corridor\nA1,A\nA2,A\nA3,A\n",
        "specialties": "specialty,min_boxes\nEye,1\nSkin,1\nLung,\n",
        "doctors": "doctor,specialty,horario fijo\nAna,Eye,sí\n",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    found = find_capacity(tmp_path, minga.Params())
    assert (found.fewest.boxes, found.bound, len(found.notes)) == (2, 2, 1)
    assert [person.fixed_hours for person in found.hospital.doctors] == [True, False, False]

    def backwards(work, jobs):
        sent = pickle.loads(pickle.dumps((work, jobs)))
        return [pickle.loads(pickle.dumps(sent[0](job))) for job in sent[1][::-1]][::-1]

    told = []
    trials = Trials(backwards, lambda _, done, total: told.append((done, total)))
    assert find_capacity(tmp_path, minga.Params(), trials) == found
    assert told == sorted(told) and told[-1][0] == told[-1][1] > 1
