"""What people and programs read of a `Capacity`: its page, its JSON and its scenario files."""

from minga.report.capacity.answers import headline
from minga.report.capacity.summary import summarise, summary_text
from minga.report.capacity.terminal import describe_capacity, describe_next_steps
from minga.report.capacity.writing import require_room, write_capacity
