"""What people and programs read of a `Capacity`: its page, its JSON and its scenario files."""

from minga.report.capacity.summary import as_json, summarise
from minga.report.capacity.terminal import describe_capacity, describe_next_steps
from minga.report.capacity.writing import PAGE, require_room, write_capacity

__all__ = [
    "PAGE",
    "as_json",
    "describe_capacity",
    "describe_next_steps",
    "require_room",
    "summarise",
    "write_capacity",
]
