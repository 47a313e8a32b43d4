"""Specialties, and the relations between them."""

from minga.domain import Relation, Specialty
from minga.ingest.tables.parsed_table import ParsedTable


def build_specialties(
    table: ParsedTable, names: list[str], min_boxes: int
) -> tuple[Specialty, ...]:
    """Build the named specialties. Those that the table does not list get the defaults."""
    listed = {row["specialty"]: Specialty(**table.fields(row)) for row in table.rows()}
    return tuple(listed.get(name, Specialty(name, min_boxes)) for name in names)


def build_relations(table: ParsedTable) -> tuple[Relation, ...]:
    """Build the distinct relations, sorted. Only `prefers` keeps the order of its two names."""
    relations = {
        (kind, *(pair if kind == "prefers" else sorted(pair)))
        for kind, *pair in table.frame.select("kind", "first", "second").rows()
    }
    return tuple(Relation(*relation) for relation in sorted(relations))
