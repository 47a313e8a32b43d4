import pytest

from benchmarks.generate import planted_days, planted_week, write_tables
from minga.ingest import read_hospital
from minga.verifier import verify_draft

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("setup", [0, 1])
@pytest.mark.parametrize(
    ("family", "size"),
    [
        (planted_days, {"boxes": 6, "days": 2}),
        (planted_days, {"boxes": 6, "days": 2, "breaks": 0.2, "procedures": 0.3}),
        (planted_week, {}),
    ],
)
def test_the_known_plan_keeps_every_rule_of_the_written_tables(family, size, setup, tmp_path):
    case = family(0, setup=setup, **size)
    write_tables(case.hospital, tmp_path)
    assert read_hospital(tmp_path, case.params).hospital == case.hospital
    assert not verify_draft(case.hospital, case.plan, case.params).violations


@pytest.mark.parametrize("fill", [0.8, 1])
def test_the_boxes_are_as_full_as_asked(fill):
    blocks = sum(len(seat.consultations) for seat in planted_days(1, fill=fill).plan.agenda)
    assert blocks / (20 * 5 * 48) == pytest.approx(fill, abs=0.02)


def test_the_known_week_keeps_every_doctor_in_one_box():
    case = planted_week(2)
    assert len({(s.doctor, s.box) for s in case.plan.agenda}) == len(case.hospital.doctors) == 84
    assert case == planted_week(2) != planted_week(3)
