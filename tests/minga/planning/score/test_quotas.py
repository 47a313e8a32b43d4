from pydantic import TypeAdapter

from minga.domain import Quotas
from minga.params import Params
from minga.planning.score import score, write_explanation
from tests.build import box, doctor, hospital


def quotas_of(specialty):
    return score(hospital([doctor("a", specialty, [16, 17, 18])], [box("x1")]), Params())


def test_quotas_survive_json():
    adapter, quotas = TypeAdapter(Quotas), quotas_of("Genética")
    assert adapter.validate_json(adapter.dump_json(quotas)) == quotas


def test_the_explanation_shows_each_step_and_keeps_names_as_text(tmp_path):
    write_explanation(quotas_of("=A1"), tmp_path / "quotas.csv")
    assert (tmp_path / "quotas.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "specialty,boxes,consultation_hours,peak,fewest,most,score,rescaled_score,"
        "alpha_level,adjusted_level,target,reason",
        "'=A1,1,1.5,1,1,,1.0,1.0,1,1,1.0,all it can fill",
    ]
