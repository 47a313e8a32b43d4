"""Repairs an earlier plan for today's hospital, disrupting as few doctors as it can [7.3]."""

from minga.repair.agenda import keep_one_box, repair_agenda
from minga.repair.baseline_seats import BaselineSeats
from minga.repair.layout import inherit_layout
from minga.repair.local_repair import LocalRepair

__all__ = ["BaselineSeats", "LocalRepair", "inherit_layout", "keep_one_box", "repair_agenda"]
