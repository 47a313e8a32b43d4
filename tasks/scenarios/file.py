"""The YAML file that lists the scenarios, validated."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import (
    BeforeValidator,
    Field,
    StrictBool,
    StrictInt,
    ValidationError,
    create_model,
    field_validator,
)
from pydantic_core import ErrorDetails

from minga.errors import InputError, Problem
from minga.files import read_yaml
from minga.ingest import COLUMNS, did_you_mean
from minga.params import Count, Params, Section, validate_params
from minga.translation import message, validation_message

Text = Annotated[str, Field(strict=True, pattern=r"^[^\x00]*[^\s\x00][^\x00]*$")]
"""Never made from a number: YAML reads the box 007 as 7, and the time 8.30 as 8.3."""
TableName = Literal[
    "availability",
    "procedures",
    "boxes",
    "doctors",
    "specialties",
    "relations",
    "pins",
    "absences",
    "closures",
]
DateText = Annotated[
    Text, BeforeValidator(lambda cell: str(cell) if isinstance(cell, date) else cell)
]
"""A date as a table would have it. YAML's own dates need no quotes."""


class HireShift(Section):
    """One shift of a doctor whom a scenario hires: a row of availability."""

    day: Text | None = None
    start: Text
    end: Text
    procedures: Annotated[
        StrictBool, BeforeValidator(lambda word: word == "yes" if word in ("yes", "no") else word)
    ] = True
    people: int | None = None
    weeks: Text | None = None
    first_date: DateText | None = None
    last_date: DateText | None = None
    date: DateText | None = None


class _Span(Section):
    first_date: DateText
    last_date: DateText | None = None
    start: Text | None = None
    end: Text | None = None


class AbsenceRow(_Span):
    """A row that a scenario adds to the absences table."""

    doctor: Text


class ClosureRow(_Span):
    """A row that a scenario adds to the closures table."""

    box: Text | None = None
    corridor: Text | None = None


def _doctor_columns() -> Any:
    """Make a section with an optional key for each optional column of the doctors table."""
    keys: dict[str, Any] = {}
    for name, column in COLUMNS["doctors"].items():
        held: Any = Text if column.cells.type is str else column.cells.type
        if not column.required:
            keys[name] = (list[Text], []) if held is tuple else (held | None, None)
    return create_model("DoctorColumns", __base__=Section, **keys)


class Hire(_doctor_columns()):  # type: ignore[misc]
    """A new doctor: their shifts, and any column of the doctors table."""

    doctor: Text
    specialty: Text
    shifts: list[HireShift] = Field(min_length=1)
    first_date: DateText | None = None
    last_date: DateText | None = None
    """These two hold for each shift that repeats, and has none of its own."""


class DayShift(Section):
    """A doctor's whole weekday, moved later by `minutes`, or earlier if they are negative."""

    doctor: Text
    day: Text
    minutes: StrictInt


class BoxLimits(Section):
    """Other limits on a specialty's boxes. One that is left out stays, and null lifts a maximum."""

    specialty: Text
    min_boxes: Count = 0
    max_boxes: Count | None = None


class Scenario(Section):
    """One variant: the workspace that it starts from, and what it changes."""

    workspace: Text | None = None
    params: dict[str, Any] = Field(default_factory=dict)
    tables: dict[TableName, Text] = Field(default_factory=dict)
    close_boxes: list[Text] = Field(default_factory=list)
    close_corridors: list[Text] = Field(default_factory=list)
    leave: list[Text] = Field(default_factory=list)
    hire: list[Hire] = Field(default_factory=list)
    absences: list[AbsenceRow] = Field(default_factory=list)
    closures: list[ClosureRow] = Field(default_factory=list)
    shift_days: list[DayShift] = Field(default_factory=list)
    box_limits: list[BoxLimits] = Field(default_factory=list)
    from_plan: Text | None = None

    @field_validator("params")
    @classmethod
    def _settings_exist(cls, overrides: dict[str, Any]) -> dict[str, Any]:
        """Check each setting alone. They are checked together once joined to the workspace's."""
        try:
            Params.model_validate(overrides)
        except ValidationError as error:
            if not all(map(_is_disagreement, error.errors())):
                raise _SettingsError(overrides, error) from None
        return overrides


class _ScenarioFile(Section):
    format: Literal[1] = 1
    scenarios: dict[Text, Scenario | None] = Field(min_length=1)


class _SettingsError(ValueError):
    """Carries the faults of `params` in the words used for params.yaml."""

    def __init__(self, overrides: dict[str, Any], error: ValidationError) -> None:
        try:
            validate_params(overrides)
        except InputError as explained:
            pairs = zip(explained.problems, error.errors(), strict=True)
            self.problems = [problem for problem, detail in pairs if not _is_disagreement(detail)]


def _is_disagreement(detail: ErrorDetails) -> bool:
    return detail["type"] == "value_error" and isinstance(detail["input"], dict)


def read_scenarios(path: Path) -> dict[str, Scenario]:
    """Read the scenarios by name, in the file's order. Raises InputError with every fault."""
    try:
        listed = _ScenarioFile.model_validate(read_yaml(path)).scenarios
    except ValidationError as error:
        problems = (problem for detail in error.errors() for problem in _explain(detail, path.name))
        raise InputError(problems) from error
    return {name: scenario or Scenario() for name, scenario in listed.items()}


_ADVICE = {
    "missing": message("this is missing"),
    "string_type": message("write text here, with quotes around a number"),
    "string_pattern_mismatch": message("write some text here"),
    "int_type": message("write a whole number here"),
    "list_type": message("write a list here, such as [a, b]"),
    "too_short": message("list at least one"),
    "model_type": message("write `name: value` lines here"),
    "dict_type": message("write `name: value` lines here"),
}


def _explain(detail: ErrorDetails, file: str) -> Iterator[Problem]:
    place = [str(part) for part in detail["loc"] if part != "[key]"]
    key = ".".join(place) or message("top level")
    if isinstance(cause := detail.get("ctx", {}).get("error"), _SettingsError):
        yield from (Problem(file, key + "." + p.message, value=p.value) for p in cause.problems)
    elif detail["type"] == "extra_forbidden":
        known = list(_section_at(detail["loc"][:-1]).model_fields)
        advice = did_you_mean(place[-1], known) or " " + message(
            "Use one of: {known}.", known=", ".join(known)
        )
        yield Problem(file, message("{key} is not a known key.{advice}", key=key, advice=advice))
    else:
        value = None if isinstance(detail["input"], dict | list) else str(detail["input"])
        yield Problem(
            file,
            key + ": " + (_ADVICE.get(detail["type"]) or validation_message(detail)) + ".",
            value=value,
        )


def _section_at(place: tuple[int | str, ...]) -> type[Section]:
    """Find the section at a place in the file. Each level is a key, then a name or a position."""
    section: type[Section] = _ScenarioFile if not place else Scenario
    for key in place[2::2]:
        (section,) = get_args(section.model_fields[str(key)].annotation)
    return section
