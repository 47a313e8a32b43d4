"""File names and event ids. Each depends on its own doctor alone, so no other can change it."""

import re
from hashlib import sha256
from uuid import NAMESPACE_OID, uuid5

from minga.files import slug

_PLAIN = re.compile(r"(?!(CON|PRN|AUX|NUL|COM[0-9]|LPT[0-9])\Z)[A-Z0-9][A-Z0-9-]{0,39}")


def file_name(doctor: str) -> str:
    """Name a doctor's calendar file.

    An id such as D001 names its file. Other names get a code, since disks ignore case.
    """
    if _PLAIN.fullmatch(doctor):
        return f"{doctor}.ics"
    return f"{slug(doctor)[:40].rstrip('-')}_{sha256(doctor.encode()).hexdigest()[:10]}.ics"


def event_id(year: int, doctor: str, day: int, activity: str, ordinal: int) -> str:
    """Return an event's lasting UID.

    For instance, of a doctor's second consultation on Mondays, whatever its box and times.
    """
    return str(uuid5(NAMESPACE_OID, f"minga/{year}/{day}/{activity}/{ordinal}/{doctor}"))
