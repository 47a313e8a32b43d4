"""Whose public holidays a hospital keeps, and when they fall.

The `holidays` library loads slowly, so each function imports it when it is called.
"""

from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib.resources import files

from minga.translation import message


@dataclass(frozen=True)
class Region:
    """A country, or one of its subdivisions, whose public holidays a hospital keeps."""

    country: str
    subdivision: str | None

    def holidays(self, year: int) -> list[date]:
        """List the region's public holidays in a year, in order."""
        import holidays

        return sorted(holidays.country_holidays(self.country, self.subdivision, years=year))


def find_region(country: str | None, subdivision: str | None, timezone: str) -> Region | None:
    """Find whose holidays apply, from the country or else from the time zone.

    Returns None where no country's holidays apply. Raises ValueError for an unknown place.
    """
    import holidays

    code = (_zone_countries().get(timezone, "") if country is None else country).upper()
    if code in holidays.registry.EntityLoader.get_country_codes():
        return Region(code, None if subdivision is None else _subdivision(code, subdivision))
    if country is not None and code != "NONE":
        raise ValueError(
            message(
                "no holidays are known for the country {country!r}. Write an ISO code such as CL, "
                "or write none and list the dates under closed",
                country=country,
            )
        )
    if subdivision is not None:
        raise ValueError(
            message(
                "the subdivision {subdivision!r} needs a country, such as CL",
                subdivision=subdivision,
            )
        )
    return None


def _subdivision(country: str, written: str) -> str:
    """Find a subdivision's code, however it is written: CL-AP for AP, or YAML's 1 for 01."""
    import holidays

    known = holidays.country_holidays(country).subdivisions
    for code in known:
        if code.upper().lstrip("0") == written.upper().removeprefix(f"{country}-").lstrip("0"):
            return code
    advice = (
        message("Use one of: {known}", known=", ".join(known))
        if known
        else message("Leave it null")
    )
    raise ValueError(
        message(
            "no holidays are known for a subdivision {written!r} of {country}. {advice}",
            written=written,
            country=country,
            advice=advice,
        )
    )


@cache
def _zone_countries() -> dict[str, str]:
    """Map each time zone to its country's code.

    An old name such as Asia/Calcutta counts too, unless several countries share its clock.
    """
    countries = {row[2]: row[0] for row in _rows("zone.tab")}
    links = {row[2]: row[1] for row in _rows("tzdata.zi") if row[0] == "L"}
    shared = {zone for name, zone in links.items() if name in countries}
    old_names = {
        name: countries[zone]
        for name, zone in links.items()
        if zone in countries and zone not in shared
    }
    return old_names | countries


def _rows(name: str) -> list[list[str]]:
    lines = (files("tzdata") / "zoneinfo" / name).read_text(encoding="utf-8").splitlines()
    return [line.split() for line in lines if line and not line.startswith("#")]
