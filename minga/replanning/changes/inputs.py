"""How two hospitals differ, and two sets of parameters."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from minga.domain import DAYS, Doctor, Hospital, Pin, Week, Workday, runs
from minga.params import Params
from minga.translation import DAY_NAMES, ENGLISH, Translatable, Translator, phrase

Facts = Mapping[str, Any]

_COMING_AND_GOING = {"doctor": ("joined", "left"), "box": ("opened", "closed")}
_HEADLINES = {
    ("doctor", "joined"): phrase("Doctor {name} joined"),
    ("doctor", "left"): phrase("Doctor {name} left"),
    ("doctor", "changed"): phrase("Doctor {name} changed"),
    ("box", "opened"): phrase("Box {name} opened"),
    ("box", "closed"): phrase("Box {name} closed"),
    ("box", "changed"): phrase("Box {name} changed"),
    ("specialty", "added"): phrase("Specialty {name} added"),
    ("specialty", "removed"): phrase("Specialty {name} removed"),
    ("specialty", "changed"): phrase("Specialty {name} changed"),
    ("relation", "added"): phrase("Relation {name} added"),
    ("relation", "removed"): phrase("Relation {name} removed"),
    ("pin", "added"): phrase("Pin {name} added"),
    ("pin", "removed"): phrase("Pin {name} removed"),
    ("week", "changed"): phrase("Week changed"),
}


_ON_DAY = (
    phrase("on Monday"),
    phrase("on Tuesday"),
    phrase("on Wednesday"),
    phrase("on Thursday"),
    phrase("on Friday"),
    phrase("on Saturday"),
    phrase("on Sunday"),
)


def on_day(day: int, translate: Translator) -> str:
    """Say "on Monday", which other languages do not build from the day's name."""
    return translate(_ON_DAY[day])


@dataclass(frozen=True)
class Difference(Translatable):
    """A column or a setting whose value differs."""

    field: str
    before: Any
    after: Any

    def sentence(self, translate: Translator) -> str:
        """Give the old and new values. Columns and settings keep the names they have in files."""
        field = _field_name(self.field, translate)
        return f"{field} {_shown(self.before, translate)} → {_shown(self.after, translate)}"


@dataclass(frozen=True)
class InputChange(Translatable):
    """Something in the hospital's tables that came, went or changed."""

    subject: str
    """doctor, box, specialty, relation, pin or week."""
    name: str
    change: str
    """changed; else joined or left for a doctor, opened or closed for a box, added or removed."""
    differences: tuple[Difference, ...] = ()
    pin: Pin | None = None
    """The pin that `name` describes in English."""

    def sentence(self, translate: Translator) -> str:
        """Say what happened, and then which values differ."""
        name = _pin_name(self.pin, translate) if self.pin else self.name
        what = translate(_HEADLINES[self.subject, self.change], name=name)
        details = "; ".join(difference.sentence(translate) for difference in self.differences)
        return f"{what}: {details}." if details else f"{what}."


def compare_inputs(before: Hospital, after: Hospital) -> tuple[InputChange, ...]:
    """Find what differs between two hospitals."""
    old, new = _facts(before), _facts(after)
    return tuple(change for kind in old for change in _changes(kind, old[kind], new[kind]))


def compare_params(before: Params, after: Params) -> tuple[Difference, ...]:
    """Find the settings that differ, by dotted name such as solver.effort."""
    return _differences(_settings(before), _settings(after))


def flatten_settings(settings: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Return each setting by its dotted name. An empty section stands as a setting of `{}`."""
    flat: dict[str, Any] = {}
    for name, value in settings.items():
        if isinstance(value, Mapping) and value:
            flat |= flatten_settings(value, f"{prefix}{name}.")
        else:
            flat[prefix + name] = value
    return flat


def _changes(
    subject: str, before: Mapping[str, Facts], after: Mapping[str, Facts]
) -> Iterator[InputChange]:
    came, went = _COMING_AND_GOING.get(subject, ("added", "removed"))
    for name in sorted({*before, *after}):
        if name not in before or name not in after:
            pin = (after if name in after else before)[name].get("pin")
            yield InputChange(subject, name, came if name in after else went, pin=pin)
        elif differences := _differences(before[name], after[name]):
            yield InputChange(subject, name, "changed", differences)


def _differences(before: Facts, after: Facts) -> tuple[Difference, ...]:
    """List the keys whose values differ. A key that one side lacks is None there."""
    pairs = (Difference(key, before.get(key), after.get(key)) for key in {**before, **after})
    return tuple(pair for pair in pairs if pair.before != pair.after)


def _facts(hospital: Hospital) -> dict[str, dict[str, Facts]]:
    """Gather what can be compared in a hospital, by subject and name."""
    week = hospital.week
    return {
        "doctor": {doctor.name: _doctor_facts(doctor, week) for doctor in hospital.doctors},
        "box": {box.name: asdict(box) for box in hospital.boxes},
        "specialty": {specialty.name: asdict(specialty) for specialty in hospital.specialties},
        "relation": {f"{r.kind} ({r.first}, {r.second})": {} for r in hospital.relations},
        "pin": {_pin_name(pin, ENGLISH): {"pin": pin} for pin in hospital.pins},
        "week": {
            "": {
                "days": tuple(DAYS[day] for day in week.days),
                "start": week.clock(week.start),
                "end": week.clock(week.end),
                "block_minutes": week.block_minutes,
            }
        },
    }


def _pin_name(pin: Pin, translate: Translator) -> str:
    day = on_day(pin.day, translate)
    return translate("of {doctor} to box {box} {day}", doctor=pin.doctor, box=pin.box, day=day)


def _doctor_facts(doctor: Doctor, week: Week) -> Facts:
    def times(blocks: tuple[int, ...], row: Workday) -> list[str]:
        return [week.times(range(*run)) + row.recurrence.in_brackets() for run in runs(blocks)]

    facts = asdict(doctor)
    del facts["workdays"]
    for day, name in enumerate(DAY_NAMES):
        rows = [row for row in doctor.workdays if row.day == day]
        facts[name] = tuple(text for row in rows for text in times(row.blocks, row))
        closed = (text for row in rows for text in times(row.no_procedures, row))
        facts[f"{name} without procedures"] = tuple(closed)
    return facts


def _settings(params: Params) -> Facts:
    """Flatten the settings, without empty sections, so that a first alias is one difference."""
    flat = flatten_settings(params.model_dump(mode="json"))
    return {name: value for name, value in flat.items() if value != {}}


def _field_name(field: str, translate: Translator) -> str:
    """Translate the fields that `_doctor_facts` names after days, and leave the others."""
    first_word, _, rest = field.partition(" ")
    if first_word not in DAY_NAMES:
        return field
    day = translate.day(DAY_NAMES.index(first_word))
    return translate("{day} without procedures", day=day) if rest else day


def _shown(value: object, translate: Translator) -> str:
    if isinstance(value, bool):
        return translate("yes") if value else translate("no")
    if isinstance(value, tuple | list):
        value = ", ".join(map(translate.render, value))
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return translate("none") if value in (None, "") else str(value)
