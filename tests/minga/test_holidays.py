import pytest

from minga.errors import InputError
from minga.params import Params, validate_params
from minga.params.regions import Region, find_region


@pytest.mark.parametrize(
    ("country", "subdivision", "zone", "region"),
    [
        (None, None, "Europe/Oslo", Region("NO", None)),
        (None, None, "Asia/Calcutta", Region("IN", None)),
        (None, "cl-ap", "Chile/Continental", Region("CL", "AP")),
        (None, None, "Iceland", None),  # An old name that tzdata links to Côte d'Ivoire's clock.
        (None, None, "UTC", None),
        ("None", None, "America/Santiago", None),
        ("my", "1", "UTC", Region("MY", "01")),
    ],
)
def test_the_region_is_found(country, subdivision, zone, region):
    assert find_region(country, subdivision, zone) == region


@pytest.mark.parametrize(
    ("holidays", "advice"),
    [
        ({"country": "XX"}, "country 'XX'. Write an ISO code"),
        ({"country": ""}, "country ''. Write an ISO code"),
        ({"country": "CL", "subdivision": 99}, "subdivision '99' of CL. Use one of: AI, AN"),
        ({"country": "none", "subdivision": "AP"}, "needs a country"),
    ],
)
def test_an_unknown_place_is_refused_with_the_parameters(holidays, advice):
    with pytest.raises(InputError, match=f"params.yaml: holidays: .*{advice}"):
        validate_params({"holidays": holidays})


def test_a_subdivision_is_checked_against_the_time_zones_country():
    with pytest.raises(ValueError, match="'AP' of ES"):
        Params(timezone="Europe/Madrid", holidays={"subdivision": "AP"})
