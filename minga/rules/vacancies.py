"""Where the planner may add an owner."""

from minga.domain import Box, Hospital


def vacancies(box: Box) -> int:
    """How many owners the box can take besides its first and its fixed ones."""
    return max(box.max_owners - max(len(box.fixed_owners), 1), 0)


def has_vacancies(hospital: Hospital) -> bool:
    return any(map(vacancies, hospital.boxes))


def possible_further_owners(hospital: Hospital, box: Box) -> tuple[str, ...]:
    """The specialties that `only_for` lets fill a vacancy."""
    if not vacancies(box):
        return ()
    names = box.only_for or (specialty.name for specialty in hospital.specialties)
    return tuple(name for name in names if name not in box.fixed_owners)
