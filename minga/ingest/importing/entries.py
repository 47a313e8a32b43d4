"""A table's mapping as a list of sources, each with all its settings, and back again."""

from pathlib import Path

from minga.ingest.importing.trial import Settings
from minga.ingest.mapping import first_match, undated
from minga.params import SourceParams, TableParams

_FEWEST_LETTERS = 3


def entries_of(settings: TableParams) -> list[Settings]:
    """List a table's sources."""
    return [source_settings(source) for source in settings.each_source()]


def source_settings(settings: TableParams) -> Settings:
    """Give those of a table's settings that one source may have."""
    return {
        k: value for k, value in settings.model_dump().items() if k in SourceParams.model_fields
    }


def table_of_entries(entries: list[Settings], before: TableParams) -> TableParams:
    """Write sources in the fewest lines: those alike share `files`, and all share what they can."""
    alike: list[Settings] = []
    for entry in (SourceParams.model_validate(entry).model_dump() for entry in entries):
        same = (other for other in alike if _but_files(other) == _but_files(entry))
        if (other := next(same, None)) and other.get("files") and entry.get("files"):
            other["files"] = tuple(dict.fromkeys((*other["files"], *entry["files"])))
        elif entry not in alike:
            alike.append(entry)
    first = alike[0] if alike else {}
    shared = {
        key: value
        for key, value in first.items()
        if all(other.get(key) == value for other in alike)
    }
    if alike[1:]:
        shared["sources"] = [
            {key: entry[key] for key in entry if key not in shared} for entry in alike
        ]
    whole = before.model_dump().items()
    rest = {
        key: value for key, value in whole if key not in (*SourceParams.model_fields, "sources")
    }
    return TableParams.model_validate(shared | rest)


def _but_files(entry: Settings) -> Settings:
    return {key: value for key, value in entry.items() if key != "files"}


def lasting_pattern(name: str, others: list[str], suffix: str = "") -> str:
    """Write a pattern that next month's file or sheet will match, and none of the others."""
    stem = undated(name.removesuffix(suffix))
    is_telling = sum(map(str.isalpha, stem)) >= _FEWEST_LETTERS
    is_own = all(first_match([stem + suffix], other) is None for other in others if other != name)
    return stem + suffix if is_telling and is_own else name


def names_file(pattern: str, name: str) -> bool:
    """Tell whether a pattern of `files` matches a file's name."""
    return any(first_match([pattern], text) is not None for text in (name, Path(name).stem))
