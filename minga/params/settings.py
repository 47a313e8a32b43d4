"""Every section of params.yaml but `tables`, and the reading of that file."""

import difflib
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from minga.errors import InputError, Problem
from minga.files import read_yaml
from minga.params.regions import Region, find_region
from minga.params.tables import SourceParams, TablesParams
from minga.translation import as_message, message, validation_message

Clock = Annotated[str, Field(pattern=r"^(([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00)$")]
Amount = Annotated[float, Field(ge=0, le=1e6, strict=True)]
Factor = Annotated[float, Field(gt=0, le=1000, strict=True)]
Share = Annotated[float, Field(ge=0, le=1, strict=True)]
Count = Annotated[int, Field(ge=0, strict=True)]
Day = Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
Effort = Literal["quick", "normal", "thorough"]
SolverName = Literal["auto", "cplex", "highs"]


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(message("name an IANA time zone, such as America/Santiago")) from None
    return name


class Section(BaseModel):
    """A frozen group of settings that refuses unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True)


class WeekParams(Section):
    """The days and hours of the repeating week, and the length of its blocks."""

    days: tuple[Day, ...] = Field(default=("Mon", "Tue", "Wed", "Thu", "Fri"), min_length=1)
    start: Clock = "08:00"
    end: Clock = "18:00"
    block_minutes: Literal[15, 20, 30, 60] = 30

    @property
    def minutes(self) -> tuple[int, int]:
        """The start and the end, in minutes from midnight."""
        start, end = (int(time[:-3]) * 60 + int(time[-2:]) for time in (self.start, self.end))
        return start, end

    @model_validator(mode="after")
    def _starts_before_it_ends(self) -> Self:
        if self.minutes[0] >= self.minutes[1]:
            raise ValueError(message("start must come before end"))
        return self


class Aliases(Section):
    """The hospital's own words, each with the word of Minga's that it stands for."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    tables: dict[str, str] = Field(default_factory=dict)
    headings: dict[str, str] = Field(default_factory=dict)
    days: dict[str, str] = Field(default_factory=dict)
    roles: dict[str, str] = Field(default_factory=dict)
    yes_no: dict[str, str] = Field(default_factory=dict)
    relations: dict[str, str] = Field(default_factory=dict)

    def __hash__(self) -> int:
        return hash(tuple(frozenset(pairs.items()) for _, pairs in self))


class Rules(Section):
    """The settings of the rules that every plan obeys."""

    setup_blocks: Annotated[Count, Field(le=8)] = 1
    apart_in_agenda: bool = True


class Values(Section):
    """What a plan is worth: for pairs of boxes, for consultations, and by doctor."""

    same_owner: Amount = 500
    together_owners: Amount = 250
    other_owners: Amount = 100
    own_box: Amount = 50
    liked_box: Amount = 35
    other_box: Amount = 10
    own_corridor: Amount = 30
    resident: Factor = 0.8
    non_medical: Factor = 0.8
    full_time: Factor = 1.25
    full_time_hours: Amount = 33

    @model_validator(mode="after")
    def _closer_is_better(self) -> Self:
        """Require the order of values on which the bounds rest."""
        if not self.same_owner >= self.together_owners >= self.other_owners:
            raise ValueError(message("keep same_owner ≥ together_owners ≥ other_owners"))
        if not self.own_box >= self.liked_box >= self.other_box:
            raise ValueError(message("keep own_box ≥ liked_box ≥ other_box"))
        return self


class QuotaParams(Section):
    """How each specialty's number of boxes is found."""

    method: Literal["blend", "scoring", "alpha"] = "blend"
    alpha: Annotated[Share, Field(gt=0)] = 0.8
    adjustment: Literal["level", "sensitivity", "stack"] = "stack"
    beta: Share = 0.1
    scoring_share: Share = 0.5
    min_boxes: Count = 1


class CorridorParams(Section):
    """How boxes get their owners."""

    method: Literal["exact", "greedy", "whole"] = "exact"


class AgendaParams(Section):
    """How doctors are seated, and whether a partial plan will do."""

    method: Literal["decomposed", "mip", "whole"] = "decomposed"
    partial: bool = False
    one_box_share: Share = 0


class MoveParams(Section):
    """Where a plan starts, and what a move from there must gain."""

    start: Literal["blank", "auto"] = "blank"
    box_cost: Amount = 500
    day_cost: Amount = 200
    most_boxes: Count | None = None


class BoundParams(Section):
    """How the value of the best plan is bounded."""

    free_quotas: Literal["corridors", "lp", "lagrangian", "exact"] = "corridors"


class SolverParams(Section):
    """Which solver runs, and how much it may spend."""

    name: SolverName = "auto"
    effort: Effort = "normal"
    target_gap: Share = 0.001
    seed: Count = 0
    memory_gb: Factor = 4
    time_limit: Annotated[float, Field(gt=0, le=1e9, strict=True)] | None = None


class HolidayParams(Section):
    """The dates that the diary and the calendars skip."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    country: str | None = None
    subdivision: str | None = None
    closed: tuple[date, ...] = ()


class ScheduleParams(Section):
    """When `minga serve` plans."""

    cron: str = "0 6 1 12 *"
    settle_seconds: Annotated[float, Field(gt=0, le=3600, strict=True)] = 10
    effective_days: Annotated[Count, Field(le=366)] | None = 1


class CapacityParams(Section):
    """What `minga capacity` may propose."""

    flex_minutes: Annotated[Count, Field(le=720)] = 60
    spare_boxes: Annotated[Count, Field(le=9999)] = 0


NOT_FOR_PLANNING = frozenset({"capacity", "schedule"})
"""The sections that shape no plan and no report, so that changing them reruns no stage."""


class Params(Section):
    """Every setting, with its default. Build one from a file with `read_params`."""

    year: Annotated[int, Field(ge=1970, le=2200, strict=True)] = 2027
    timezone: Annotated[str, AfterValidator(_known_zone)] = "America/Santiago"
    language: Literal["en", "es"] = "en"
    csv_separator: Literal[",", ";"] = ","
    date_order: Literal["day_first", "month_first"] | None = None
    holidays: HolidayParams = HolidayParams()
    week: WeekParams = WeekParams()
    aliases: Aliases = Aliases()
    tables: TablesParams = TablesParams()
    rules: Rules = Rules()
    values: Values = Values()
    quotas: QuotaParams = QuotaParams()
    corridors: CorridorParams = CorridorParams()
    agenda: AgendaParams = AgendaParams()
    moves: MoveParams = MoveParams()
    bounds: BoundParams = BoundParams()
    solver: SolverParams = SolverParams()
    schedule: ScheduleParams = ScheduleParams()
    capacity: CapacityParams = CapacityParams()

    def holiday_region(self) -> Region | None:
        """Find the country or subdivision whose public holidays apply, if any do."""
        return find_region(self.holidays.country, self.holidays.subdivision, self.timezone)

    def list_holidays(self, year: int) -> list[date]:
        """List the dates of a year on which the hospital is shut: public holidays, and its own."""
        region = self.holiday_region()
        dates = {*self.holidays.closed, *(region.holidays(year) if region else ())}
        return sorted(when for when in dates if when.year == year)

    @model_validator(mode="after")
    def _known_holidays(self) -> Self:
        """Check the country and region. The defaults need no check, and load no holidays."""
        if self.holidays.country is not None or self.holidays.subdivision is not None:
            try:
                self.holiday_region()
            except ValueError as error:
                raise ValueError("holidays: " + as_message(error)) from None
        return self

    @model_validator(mode="after")
    def _whole_model_seats_everyone(self) -> Self:
        whole = self.corridors.method == "whole" or self.bounds.free_quotas != "corridors"
        if self.agenda.partial and whole:
            raise ValueError(
                message(
                    "the thesis's model (P) knows no partial plans: with agenda.partial, leave "
                    "corridors.method and bounds.free_quotas at their defaults"
                )
            )
        return self


def read_params(path: str | Path) -> Params:
    """Read the settings from a YAML file.

    Args:
        path: A params.yaml. It is read as YAML 1.2, as DVC reads it.

    Returns:
        The settings, with a default for each one that the file leaves out.

    Raises:
        InputError: The file cannot be read, or has faults. `problems` lists them all.
    """
    return validate_params(read_yaml(Path(path)), Path(path).name)


def validate_params(settings: object, file: str = "params.yaml") -> Params:
    """Check settings as read from `file`. Raises InputError with every fault."""
    try:
        return Params.model_validate(settings)
    except ValidationError as error:
        raise InputError(_explain(detail, file) for detail in error.errors()) from error


def _explain(detail: ErrorDetails, file: str) -> Problem:
    key = ".".join(map(str, detail["loc"]))
    if detail["type"] == "extra_forbidden":
        section: Any = Params()
        for part in detail["loc"][:-1]:
            section = SourceParams() if isinstance(part, int) else getattr(section, part)
        known = list(type(section).model_fields)
        near = difflib.get_close_matches(str(detail["loc"][-1]), known, n=1)
        advice = (
            message("Did you mean {near}?", near=near[0])
            if near
            else message("Use one of: {known}.", known=", ".join(known))
        )
        return Problem(file, message("{key} is not a setting. {advice}", key=key, advice=advice))
    advice = {
        "string_pattern_mismatch": message("write a time as HH:MM"),
        "dict_type": message("write `your word: Minga's word` pairs here, or {{}} for none"),
        "tuple_type": message("write a list here, such as [a, b]"),
        "model_type": message("write settings here, as `name: value` lines"),
    }.get(detail["type"]) or validation_message(detail)
    value = None if isinstance(detail["input"], dict) else str(detail["input"])
    if not key and detail["type"] == "value_error":  # A check across sections names them itself.
        return Problem(file, advice + ".")
    return Problem(file, (key or message("top level")) + ": " + advice + ".", value=value)
