"""Lists of names, as messages give them."""

from collections.abc import Sequence

from minga.domain.hospital import Doctor
from minga.translation import listing

__all__ = ["listing", "name_doctors"]


def name_doctors(doctors: Sequence[Doctor]) -> str:
    """List doctors, with their specialties in brackets."""
    specialties = sorted({doctor.specialty for doctor in doctors})
    return listing([doctor.name for doctor in doctors]) + " (" + listing(specialties, 3) + ")"
