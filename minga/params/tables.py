"""The settings under `tables` in params.yaml: each table's mapping. See docs/importing.md."""

import codecs
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from minga.translation import message


def _as_text(value: object) -> object:
    """Take as text what YAML reads as a number, a date, a truth value or nothing."""
    if value is None:
        return ""
    return str(value) if isinstance(value, int | float | date) else value


def _as_list(value: object) -> object:
    return value if isinstance(value, list | tuple | dict) else [value]


def _known_encoding(name: str) -> str:
    try:
        codecs.lookup(name)
        "a".encode(name)  # Some codecs are not for text.
    except (LookupError, ValueError):
        raise ValueError(message("name an encoding, such as cp1252, cp850 or mac_roman")) from None
    return name


Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(_as_list)]
"""One text, or a list of them."""


class _Sparse(BaseModel):
    """Frozen settings that refuse unknown keys, and are written without those at their defaults."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _empty_is_default(cls, given: object) -> object:
        if isinstance(given, dict):
            known = cls.model_fields
            return {
                key: value for key, value in given.items() if value is not None or key not in known
            }
        return {} if given is None else given

    @model_serializer(mode="wrap")
    def _without_defaults(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        plain = type(self)()
        return {
            k: value for k, value in dump(self).items() if getattr(self, k) != getattr(plain, k)
        }


class SourceParams(_Sparse):
    """How to read the files and sheets that have one shape."""

    files: Texts = ()
    """Patterns for the files' names. With none, a file or a sheet is found by the table's name."""
    sheets: Texts = ()
    encoding: Annotated[str, AfterValidator(_known_encoding)] | None = None
    heading_row: Annotated[int, Field(ge=0, strict=True)] | None = None
    """The number of the row of headings, where it cannot be found. 0 says that there is none."""
    columns: dict[Text, Texts] = Field(default_factory=dict)
    """For each of Minga's columns, the headings whose cells make it."""
    constants: dict[Text, Text] = Field(default_factory=dict)
    split: dict[Text, Texts] = Field(default_factory=dict)
    """For a heading, patterns that take its cells apart."""
    sections: Texts = ()
    """Patterns for the rows whose parts hold for the rows under them."""
    fill_down: Texts = ()
    keep: dict[Text, Texts] = Field(default_factory=dict)
    drop: dict[Text, Texts] = Field(default_factory=dict)
    skip: Annotated[tuple[Literal["hidden", "struck"], ...], BeforeValidator(_as_list)] = ()
    replace: dict[Text, dict[Text, Text]] = Field(default_factory=dict)
    sessions: dict[Text, Text] = Field(default_factory=dict)
    """The range of times of each named part of a day."""
    open_end: Texts = ()
    """When a shift with no end is over: the first of these times after its start."""
    ignore: tuple[Text, ...] = ()
    """Columns to set aside, by their headings as written or by Minga's names."""

    def __hash__(self) -> int:
        return hash((self.files, self.sheets, self.ignore))


class TableParams(SourceParams):
    """How to read one table."""

    sources: tuple[SourceParams, ...] = ()
    """Files of different shapes, to be joined. Each starts from the table's own settings."""
    teams: Texts = ()
    """The names in availability whose overlapping rows are different people, each in a box."""
    read: bool = True
    """False sets an optional table aside, whatever files there are."""

    def __hash__(self) -> int:
        return hash((super().__hash__(), self.sources))

    def each_source(self) -> tuple[Self, ...]:
        """Give the whole settings of each source. A table that lists none is its own source."""
        shared = self.model_copy(update={"sources": ()})
        return tuple(shared._with(source) for source in self.sources) or (self,)

    def _with(self, source: SourceParams) -> Self:
        given = {key: getattr(source, key) for key in source.model_dump()}
        for key, value in given.items():
            if isinstance(value, dict):
                given[key] = getattr(self, key) | value
        return self.model_copy(update=given | {"ignore": (*self.ignore, *source.ignore)})


class TablesParams(_Sparse):
    """How to read each table."""

    availability: TableParams = TableParams()
    boxes: TableParams = TableParams()
    doctors: TableParams = TableParams()
    specialties: TableParams = TableParams()
    relations: TableParams = TableParams()
    pins: TableParams = TableParams()
    procedures: TableParams = TableParams()
    absences: TableParams = TableParams()
    closures: TableParams = TableParams()

    @model_validator(mode="after")
    def _required_tables_are_read(self) -> Self:
        if not (self.availability.read and self.boxes.read):
            raise ValueError(message("availability and boxes are always read"))
        return self
