"""Lists of names, as messages give them."""

from collections.abc import Sequence

from minga.domain.hospital import Doctor


def listing(names: Sequence[str], most: int = 8) -> str:
    """Join names as "A, B and C", counting those past `most` instead of naming them."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def name_doctors(doctors: Sequence[Doctor]) -> str:
    """List doctors, with their specialties in brackets."""
    specialties = sorted({doctor.specialty for doctor in doctors})
    return f"{listing([doctor.name for doctor in doctors])} ({listing(specialties, 3)})"
