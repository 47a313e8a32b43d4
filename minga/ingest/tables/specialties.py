"""Specialties, and the relations between them."""

from minga.domain import Relation, Specialty
from minga.ingest.tables.table import Table


def build_specialties(table: Table, names: list[str], min_boxes: int) -> tuple[Specialty, ...]:
    """Those that the table does not list get the defaults."""
    listed = {
        row["specialty"]: Specialty(
            row["specialty"],
            int(row["min_boxes"]),
            None if row["max_boxes"] is None else int(row["max_boxes"]),
            row["needs_equipment"],
            row["exclusive"],
            row["stays_in_corridor"],
            row["weight"],
        )
        for row in table.rows()
    }
    return tuple(listed.get(name, Specialty(name, min_boxes)) for name in names)


def build_relations(table: Table) -> tuple[Relation, ...]:
    relations = {
        (kind, *(pair if kind == "prefers" else sorted(pair)))
        for kind, *pair in table.frame.select("kind", "first", "second").rows()
    }
    return tuple(Relation(*relation) for relation in sorted(relations))
