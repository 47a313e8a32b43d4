"""How two hospitals differ, and two sets of parameters."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from minga.hospital import Doctor, Hospital
from minga.params import Params
from minga.week import DAY_NAMES, DAYS, Week, runs

Facts = Mapping[str, Any]

_COMING_AND_GOING = {"doctor": ("joined", "left"), "box": ("opened", "closed")}


@dataclass(frozen=True)
class Difference:
    field: str
    before: Any
    after: Any

    def __str__(self) -> str:
        return f"{self.field} {_shown(self.before)} → {_shown(self.after)}"


@dataclass(frozen=True)
class InputChange:
    subject: str
    """doctor, box, specialty, relation, pin or week."""
    name: str
    change: str
    """changed; else joined or left for a doctor, opened or closed for a box, added or removed."""
    differences: tuple[Difference, ...] = ()

    def __str__(self) -> str:
        details = "; ".join(map(str, self.differences))
        what = " ".join(filter(None, (self.subject.capitalize(), self.name, self.change)))
        return f"{what}: {details}." if details else f"{what}."


def compare_inputs(before: Hospital, after: Hospital) -> tuple[InputChange, ...]:
    old, new = _facts(before), _facts(after)
    return tuple(change for kind in old for change in _changes(kind, old[kind], new[kind]))


def compare_params(before: Params, after: Params) -> tuple[Difference, ...]:
    """By dotted name, such as solver.effort."""
    old, new = (dict(_flat(params.model_dump(mode="json"))) for params in (before, after))
    return _differences(old, new)


def _changes(
    subject: str, before: Mapping[str, Facts], after: Mapping[str, Facts]
) -> Iterator[InputChange]:
    came, went = _COMING_AND_GOING.get(subject, ("added", "removed"))
    for name in sorted({*before, *after}):
        if name not in before or name not in after:
            yield InputChange(subject, name, came if name in after else went)
        elif differences := _differences(before[name], after[name]):
            yield InputChange(subject, name, "changed", differences)


def _differences(before: Facts, after: Facts) -> tuple[Difference, ...]:
    """Both have the same keys."""
    return tuple(
        Difference(key, old, after[key]) for key, old in before.items() if old != after[key]
    )


def _facts(hospital: Hospital) -> dict[str, dict[str, Facts]]:
    """By subject and name."""
    week = hospital.week
    return {
        "doctor": {doctor.name: _doctor_facts(doctor, week) for doctor in hospital.doctors},
        "box": {box.name: asdict(box) for box in hospital.boxes},
        "specialty": {specialty.name: asdict(specialty) for specialty in hospital.specialties},
        "relation": {f"{r.kind} ({r.first}, {r.second})": {} for r in hospital.relations},
        "pin": {f"of {p.doctor} to box {p.box} on {DAY_NAMES[p.day]}": {} for p in hospital.pins},
        "week": {
            "": {
                "days": tuple(DAYS[day] for day in week.days),
                "start": week.clock(week.start),
                "end": week.clock(week.end),
                "block_minutes": week.block_minutes,
            }
        },
    }


def _doctor_facts(doctor: Doctor, week: Week) -> Facts:
    def times(blocks: tuple[int, ...]) -> tuple[str, ...]:
        return tuple(f"{week.clock(start)}–{week.clock(end)}" for start, end in runs(blocks))

    facts = asdict(doctor)
    del facts["workdays"]
    workdays = {workday.day: workday for workday in doctor.workdays}
    for day, name in enumerate(DAY_NAMES):
        workday = workdays.get(day)
        facts[name] = times(workday.blocks if workday else ())
        facts[f"{name} without procedures"] = times(workday.no_procedures if workday else ())
    return facts


def _flat(settings: Facts, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple | list):
        value = ", ".join(value)
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return "none" if value in (None, "") else str(value)
