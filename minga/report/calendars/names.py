"""Calendars' file names and event ids. Each depends on its own doctor alone, so it is stable."""

import json
import re
from hashlib import sha256
from uuid import NAMESPACE_OID, uuid5

from minga.domain import Hospital
from minga.files import slug

CODE_PROPERTY = "x-minga-hospital"
_PLAIN = re.compile(r"(?!(CON|PRN|AUX|NUL|COM[0-9]|LPT[0-9])\Z)[A-Z0-9][A-Z0-9-]{0,39}")


def file_name(doctor: str) -> str:
    """Name a doctor's calendar file.

    An id such as D001 names its file. Other names get a code, since disks ignore case.
    """
    if _PLAIN.fullmatch(doctor):
        return f"{doctor}.ics"
    return f"{slug(doctor)[:40].rstrip('-')}_{sha256(doctor.encode()).hexdigest()[:10]}.ics"


def hospital_code(hospital: Hospital) -> str:
    """Make the code that sets a hospital's UIDs apart, from its building and its specialties.

    Doctors are left out, so that drafts agree. Once calendars are handed out, they carry it on.
    """
    boxes = [(box.name, box.corridor, box.floor, box.equipped_for) for box in hospital.boxes]
    specialties = [specialty.name for specialty in hospital.specialties]
    return sha256(json.dumps([boxes, specialties]).encode()).hexdigest()[:16]


def event_id(year: int, doctor: str, day: int, activity: str, ordinal: int, code: str) -> str:
    """Return the UID of, for instance, a doctor's second event of consultations on Mondays.

    With no hospital code, it is the one that the first release gave.
    """
    name = f"minga{code}/{year}/{day}/{activity.capitalize()}/{ordinal}/{doctor}"
    return str(uuid5(NAMESPACE_OID, name))
