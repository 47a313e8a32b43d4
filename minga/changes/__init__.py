"""What differs between two plans, in the hospital's terms."""

from minga.changes.arrangement import Arrangement
from minga.changes.comparison import Changes, compare

__all__ = ["Arrangement", "Changes", "compare"]
